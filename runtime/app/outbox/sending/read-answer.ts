import type { ApiError } from '../../../transport/api-error.js';
import type { Invoked } from '../../../transport/hooks.js';
import { isPlainObject } from '../../../values/copy-arguments.js';
import { toError } from '../../../values/thrown.js';
import type { RequestStamp } from '../../cache/journal.js';
import type { Packed } from '../../cache/pack.js';
import { parentValues, type Store } from '../../cache/store.js';
import { RepositoryError } from '../../repository-error.js';
import { idOf } from '../../rows/cells.js';
import { outcomeOf, saysNo, strayAnswer } from '../../writes/refusal.js';
import { optimisticOf, type WriteSpec } from '../../writes/write-spec.js';
import { ownChange, temporariesOf, type OutboxRecord } from '../records.js';

/** One attempt at a queued write. */
export interface Sent {
  /** As it was before this attempt. */
  readonly record: OutboxRecord;
  readonly spec: WriteSpec;
  readonly args: unknown;
  readonly stamp: RequestStamp;
}

/** What an answer with data means for the write. */
export type Reading =
  /** With `error`, the answer serves only to learn keys, and its rows are not stored. */
  | { readonly is: 'yes'; readonly packed: Packed; readonly error?: Error }
  | { readonly is: 'no'; readonly error: Error; readonly inDoubt: boolean }
  /** It did not come from the operation. */
  | { readonly is: 'stray'; readonly error: ApiError };

export function readAnswer(store: Store, sent: Sent, { data, head }: Invoked<unknown>): Reading {
  const { spec } = sent;
  const [own] = optimisticOf(spec);
  const declined = (message?: string, inDoubt = false): Reading => ({
    is: 'no',
    error: new RepositoryError('declined', message, data),
    inDoubt,
  });
  const packed = tryPack(store, sent, data);
  const hasRow = !(packed instanceof Error) && hasOwnRow(store, sent, packed);
  if (head.isStrayPage() || head.detour === 'dropped' || (head.detour && !hasRow))
    return { is: 'stray', error: strayAnswer(spec, head) };
  if (saysNo(spec, data)) return declined('The server answered that it did not make the change.');
  const error = packed instanceof Error ? packed : packed.unstored?.[0]?.error;
  if (error && own?.returned && !hasRow && head.status === 200 && isBareMessage(data))
    return declined(undefined, outcomeOf(data) === undefined);
  if (packed instanceof Error)
    return { is: 'yes', packed: store.pack(undefined, undefined), error: packed };
  // The other rows are stored, and storing them reports this one.
  if (error) return { is: 'yes', packed };
  const lacksRow =
    own?.returned && !own.each && data !== undefined && !hasRow && !hasAnyRow(store, sent, packed);
  return lacksRow ? declined() : { is: 'yes', packed };
}

/**
 * The API ran the write, and then its answer could not be read, or a GraphQL field inside it failed.
 * Nulls may stand for those failures, so the answer is never stored.
 */
export function readFaultyAnswer(store: Store, sent: Sent, error: ApiError): Reading {
  const nothing = store.pack(undefined, undefined);
  if (error.kind === 'decode') return { is: 'yes', packed: nothing, error };
  const { data } = error;
  const packed = tryPack(store, sent, data);
  const isWhole = optimisticOf(sent.spec)[0]?.returned
    ? !(packed instanceof Error) && hasOwnRow(store, sent, packed)
    : data != null && Object.values(data).every((field) => field != null);
  if (saysNo(sent.spec, data)) return { is: 'no', error, inDoubt: false };
  // Under a new key, a retry would create the row a second time.
  if (!isWhole) return { is: 'no', error, inDoubt: temporariesOf(sent.record).length > 0 };
  return { is: 'yes', packed: packed instanceof Error ? nothing : packed, error };
}

function tryPack(store: Store, { spec, args }: Sent, data: unknown): Packed | Error {
  try {
    return store.pack(spec.result, data, parentValues(spec, args), optimisticOf(spec)[0]?.result);
  } catch (error) {
    return toError(error);
  }
}

function hasOwnRow(store: Store, { record }: Sent, { subjects, rows }: Packed): boolean {
  const change = ownChange(record);
  const table = change && store.tables.get(change.table);
  if (!table) return false;
  return record.temporary || change.key === undefined
    ? subjects.has(table)
    : rows.get(table)?.has(idOf(change.key)) === true;
}

/** The server may spell the key another way, so an edit's answer need only have a row of the model. */
function hasAnyRow(store: Store, { spec, record }: Sent, { subjects, rows }: Packed): boolean {
  const [own] = optimisticOf(spec);
  return !!own && (record.temporary || own.result ? subjects : rows).has(store.table(own.table));
}

/** Such as `{ "error": "Not allowed" }` where the row was promised. */
function isBareMessage(data: unknown): boolean {
  const keys = isPlainObject(data) ? Object.keys(data) : [];
  const isSmallTalk = (key: string): boolean =>
    /^(errors?\w*|message|msg|detail|reason|code|status|ok|success)$/i.test(key);
  return keys.length > 0 && keys.every(isSmallTalk) && outcomeOf(data) !== true;
}
