import { throwIfAborted } from '../../../values/abort.js';
import type { Session } from '../../../database/session.js';
import { ingest, type Ingested } from '../../cache/ingest.js';
import {
  appendToJournal,
  newerThan,
  stampRequest,
  type Newer,
  type RequestStamp,
  type Touched,
} from '../../cache/journal.js';
import type { Incoming } from '../../cache/pack.js';
import { resultTopic, type ResultName } from '../../cache/results.js';
import type { Store } from '../../cache/store.js';
import type { TableAccess } from '../../rows/table.js';
import { exclusively } from '../../storage/sql.js';
import { changesOf } from '../changes.js';
import { describeAnswer } from '../describe-answer.js';
import { pagesTopic } from '../view/result-view.js';

/** What was so when a request left. */
export interface Departure {
  readonly stamp: RequestStamp;
  readonly wasEdited: (table: TableAccess) => boolean;
  readonly signal: AbortSignal;
}

export async function depart(store: Store, signal: AbortSignal): Promise<Departure> {
  const wasEdited = changesOf(store).editedFromNow();
  return { wasEdited, signal, stamp: await stampRequest(store.session) };
}

/** Removes the rows that an answer shows to be gone. */
export type Removal = (tx: Session, newer: Newer, touched: Touched) => Promise<void>;

export interface Answer extends Departure {
  readonly incoming: Incoming;
  readonly remove?: Removal | undefined;
  /** The result that `finish` writes to, and how. */
  readonly result?: readonly [ResultName, 'replaced' | 'added'];
  /** The rows are about to be stored. */
  readonly onStoring?: (() => void) | undefined;
}

export interface StoredAnswer extends Ingested {
  readonly newer: Newer;
  /** What its pages are stored with. */
  readonly about: { readonly fetchedAt: number; readonly invalidated: number };
}

/** Stores the rows of a response, a page or an event, and runs `finish` in the same transaction. */
export async function storeAnswer<Result>(
  store: Store,
  { incoming, stamp, signal, wasEdited, remove, result, onStoring }: Answer,
  finish: (tx: Session, stored: StoredAnswer) => Promise<Result>,
): Promise<Result> {
  await store.overlay?.beforeStoring(incoming.rows);
  onStoring?.();
  return exclusively(store.session, async (tx) => {
    throwIfAborted(signal);
    const newer = await newerThan(tx, stamp, false);
    const touched: Touched = result?.[1] === 'replaced' ? { result: [result[0].id] } : {};
    const ingested = await ingest(store, tx, incoming, { newer, touched, wasEdited });
    await remove?.(tx, newer, touched);
    const seq = await appendToJournal(tx, stamp, false, touched);
    const pages = result && {
      within: [resultTopic(result[0].operation)],
      parts: [pagesTopic(result[0].id, result[1])],
    };
    await describeAnswer(store, tx, incoming.rows, touched, pages);
    const invalidated = newer.isUnknown ? seq : newer.at('operation', result?.[0].operation ?? '');
    return finish(tx, { ...ingested, newer, about: { fetchedAt: Date.now(), invalidated } });
  });
}
