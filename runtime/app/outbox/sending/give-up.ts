import { ApiError } from '../../../transport/api-error.js';
import type { Classification } from '../../../transport/classify.js';
import { toJson } from '../../convert.js';
import { toStoredError } from '../../writes/stored-error.js';
import type { Streak } from '../records.js';
import type { Sent } from './read-answer.js';

/** No server is still running a first attempt after this long, so a bare 409 is then a real conflict. */
const CONFLICT_MS = 300_000;

/** The attempts that have failed like this one, if it is a failure that may be the write's own fault. */
export function streakAfter(
  { record, stamp }: Sent,
  error: unknown,
  { verdict, applied, retryAfterMs }: Classification,
): Streak | undefined {
  const { streak, triedAt = Date.now() } = record;
  const status = error instanceof ApiError ? error.status : undefined;
  // Time without a network does not count, and does not start the count again.
  if (verdict === 'unreachable' && applied === 'no')
    return streak && { ...streak, since: streak.since + Math.max(0, Date.now() - triedAt) };
  let kind: Streak['kind'];
  if (verdict === 'failing') kind = 'failing';
  else if (verdict === 'busy' && status === 409 && retryAfterMs === undefined) kind = 'conflict';
  else if (verdict === 'unreachable' && status !== undefined) kind = 'stray';
  else return undefined;
  return {
    kind,
    since: streak?.kind === kind ? Math.min(streak.since, Date.now()) : Date.now(),
    seen: stamp.seen,
  };
}

/** Whether the write has held the queue up for long enough, and if so whether it may have been run. */
export function givesUp(
  before: Streak | undefined,
  streak: Streak | undefined,
  error: unknown,
  giveUpAfterMs: number,
): { inDoubt: boolean } | undefined {
  if (streak === undefined) return undefined;
  const elapsed = Date.now() - streak.since;
  const isAboutKey = /idempoten|outstanding|in.progress/i.test(
    JSON.stringify(toJson(toStoredError(error))),
  );
  if (streak.kind === 'conflict' && !isAboutKey)
    return elapsed >= CONFLICT_MS ? { inDoubt: false } : undefined;
  // A portal can last for days. A page is this write's own fault only if the API answers others.
  const isOwnFault =
    streak.kind !== 'stray' || (before?.kind === 'stray' && streak.seen > before.seen);
  return isOwnFault && elapsed >= giveUpAfterMs ? { inDoubt: true } : undefined;
}
