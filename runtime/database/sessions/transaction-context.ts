import { createAsyncContext } from '../../values/async-context.js';

/** What this file needs to know of a session. */
interface Nested {
  readonly isOpen: boolean;
  readonly parent: Nested | undefined;
}

/**
 * A linked list of the transactions that the running code is inside, innermost first. They may
 * belong to different databases.
 */
interface Frame {
  readonly session: Nested;
  readonly outer: Frame | undefined;
}

const context = /* @__PURE__ */ createAsyncContext<Frame | undefined>();
let openFrames = 0;

/** Whether this platform can tell a call made inside a transaction from one made outside. */
export function tracksContext(): boolean {
  return context !== undefined;
}

export async function runInside<Result>(
  session: Nested,
  work: () => Result,
): Promise<Awaited<Result>> {
  if (!context) return await work();
  openFrames++;
  try {
    return await context.run({ session, outer: context.getStore() }, work);
  } finally {
    // Tracking slows every promise of the process, so it is on only while it is needed.
    if (--openFrames === 0) context.disable();
  }
}

export function runDetached<Result>(work: () => Result): Result {
  return context?.getStore() ? context.run(undefined, work) : work();
}

/**
 * Finds where a call on `session` should run: in the innermost open transaction that is nested in
 * `session` and encloses the running code, or else in `session` itself.
 */
export function innermostSession<Session extends Nested>(session: Session): Session {
  for (let frame = context?.getStore(); frame; frame = frame.outer) {
    if (!frame.session.isOpen) continue;
    for (let above = frame.session.parent; above; above = above.parent) {
      if (above === session) return frame.session as Session;
    }
  }
  return session;
}
