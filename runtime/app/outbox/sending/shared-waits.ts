import type { Session } from '../../../database/session.js';
import { KeyValueScope } from '../../storage/values.js';

/** A time during which no tab sends to one API. */
interface Wait {
  readonly from: number;
  readonly until: number;
  /** The server named it, so not even `flush` cuts it short. */
  readonly isAsked: boolean;
}

/** A server that asks for longer is asked again once a day. */
const LONGEST_WAIT_MS = 864e5;

const waits = /* @__PURE__ */ new KeyValueScope<Wait>('outbox waits');

export function shareWait(tx: Session, api: string, ms: number, isAsked: boolean): Promise<void> {
  const from = Date.now();
  return waits.set(tx, [[api, { from, until: from + Math.min(ms, LONGEST_WAIT_MS), isAsked }]]);
}

/** How much longer the API is to be left alone. A clock that was set back does not add to it. */
export async function remainingWait(
  session: Session,
  api: string,
  isForced: boolean,
): Promise<number> {
  const wait = await waits.get(session, api);
  const now = Date.now();
  return wait && now >= wait.from && (wait.isAsked || !isForced)
    ? Math.max(0, wait.until - now)
    : 0;
}
