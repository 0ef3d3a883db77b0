import type { Session } from '../../database/session.js';
import { RepositoryError } from '../repository-error.js';
import { run } from '../storage/sql.js';
import { KeyValueScope } from '../storage/values.js';

/** Taken when a request is sent, to tell later whether another response should win over its own. */
export interface RequestStamp {
  /** The journal's last position. */
  readonly seen: number;
  /** The time, in milliseconds. No two stamps of one process have the same. */
  readonly started: number;
  /** What the clock said, which is less than `started` after it was set back. */
  readonly sentAt: number;
  /** How many sign-outs there had been. */
  readonly epoch: number;
}

/** What one answer changed, by kind: `row TABLE`, `gone TABLE`, `result` and `operation`. */
export type Touched = Record<string, string[]>;

/** What was changed, since a request was sent, by answers that win over that request's. */
export interface Newer {
  /** The journal's position of the latest such answer that touched it; 0 for none. */
  at(kind: string, name: string): number;
  /** `at` is 0 for everything. */
  readonly isEmpty: boolean;
  /** The stamp is older than the journal, so anything may have been touched. */
  readonly isUnknown: boolean;
  /** When the request was sent, in milliseconds. */
  readonly sentAt: number;
}

/** An entry is kept while it is this young, and after that while the journal is this short. */
const KEPT_MS = 120_000;
const KEPT_CHARACTERS = 256_000;
/** Measuring the journal takes a pass over it, so it is trimmed at one entry in this many. */
const TRIM_EVERY = 32;

export const meta = /* @__PURE__ */ new KeyValueScope<number>('meta', '_tenon_session');
let lastStart = 0;

export async function currentEpoch(session: Session): Promise<number> {
  return (await meta.get(session, 'epoch')) ?? 0;
}

async function lastSeq(session: Session): Promise<number> {
  return Number((await run(session, 'SELECT max(seq) AS seq FROM _tenon_journal'))[0]?.[0] ?? 0);
}

/** The clock only ranks requests that overlap, so setting it back does no lasting harm. */
export async function stampRequest(session: Session): Promise<RequestStamp> {
  const sentAt = Date.now();
  const started = (lastStart = Math.max(sentAt, lastStart + 0.01));
  return { epoch: await currentEpoch(session), seen: await lastSeq(session), started, sentAt };
}

/**
 * A write that was stored meanwhile outranks any read, since the read may have come before it on
 * the server. Among reads, and among writes, the one that left later does.
 */
export async function newerThan(
  tx: Session,
  stamp: RequestStamp,
  isWrite: boolean,
): Promise<Newer> {
  if ((await currentEpoch(tx)) !== stamp.epoch) throw new RepositoryError('signed-out');
  // The first entry shows how far back the journal reaches. Reads that left earlier never win.
  const first = 'SELECT min(seq) FROM _tenon_journal WHERE seq > ?';
  const sql = `SELECT seq, started, is_write, body FROM _tenon_journal WHERE seq > ? AND (is_write = 1 OR started > ? OR seq = (${first})) ORDER BY seq`;
  const entries = await run(tx, sql, [stamp.seen, stamp.started, stamp.seen]);
  const touched = new Map<string, Map<string, number>>();
  for (const [seq, started, wrote, body] of entries) {
    const isLater = Number(started) > stamp.started;
    if (!(Number(wrote) ? isLater || !isWrite : isLater && !isWrite)) continue;
    for (const [kind, names] of Object.entries(JSON.parse(body as string) as Touched)) {
      const known = touched.get(kind) ?? new Map<string, number>();
      for (const name of names) known.set(name, Number(seq));
      touched.set(kind, known);
    }
  }
  const isUnknown = entries.length > 0 && Number(entries[0]?.[0]) > stamp.seen + 1;
  const isEmpty = touched.size === 0;
  return {
    at: (kind, name) => touched.get(kind)?.get(name) ?? 0,
    isEmpty,
    isUnknown,
    sentAt: stamp.sentAt,
  };
}

/** Notes what an answer touched, for the requests that are still under way. Gives its position. */
export async function appendToJournal(
  tx: Session,
  { started }: RequestStamp,
  isWrite: boolean,
  touched: Touched,
): Promise<number> {
  const seq = (await lastSeq(tx)) + 1;
  const now = Date.now();
  const values = [seq, now, started, Number(isWrite), JSON.stringify(touched)];
  await run(tx, 'INSERT INTO _tenon_journal VALUES (?, ?, ?, ?, ?)', values, ['_tenon_journal']);
  if (seq % TRIM_EVERY === 0) await trim(tx, now);
  return seq;
}

async function trim(tx: Session, now: number): Promise<void> {
  const firstYoung =
    'SELECT seq FROM _tenon_journal WHERE stored_at BETWEEN ? AND ? ORDER BY seq LIMIT 1';
  const bounds = [now - KEPT_MS, now + KEPT_MS];
  const sql = `SELECT seq, length(body) AS size FROM _tenon_journal WHERE seq < (${firstYoung}) ORDER BY seq DESC`;
  let room = KEPT_CHARACTERS;
  // An entry takes up about a hundred characters besides its body.
  const last = (await run(tx, sql, bounds)).find(([, size]) => (room -= Number(size) + 100) < 0);
  if (last) await run(tx, 'DELETE FROM _tenon_journal WHERE seq <= ?', [last[0]]);
}
