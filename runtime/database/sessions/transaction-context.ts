import { createAsyncContext } from '../../drivers/node/async-context.js';
import type { SessionQueue } from './session-queue.js';

/** The transactions that the running code is inside, innermost first, of any database. */
interface Frame {
  readonly queue: SessionQueue;
  readonly outer: Frame | undefined;
}

const context = /* @__PURE__ */ createAsyncContext<Frame | undefined>();
let openFrames = 0;

/** Whether this platform can tell a call made inside a transaction from one made outside. */
export function tracksContext(): boolean {
  return context !== undefined;
}

export async function runInside<Result>(
  queue: SessionQueue,
  work: () => Result,
): Promise<Awaited<Result>> {
  if (!context) return await work();
  openFrames++;
  try {
    return await context.run({ queue, outer: context.getStore() }, work);
  } finally {
    // Tracking slows every promise of the process, so it is on only while it is needed.
    if (--openFrames === 0) context.disable();
  }
}

export function runDetached<Result>(work: () => Result): Result {
  return context?.getStore() ? context.run(undefined, work) : work();
}

/** The innermost open transaction under `queue` that the running code is inside, or else `queue`. */
export function innermostSession(queue: SessionQueue): SessionQueue {
  for (let frame = context?.getStore(); frame; frame = frame.outer) {
    if (!frame.queue.isOpen) continue;
    for (let above = frame.queue.parent; above; above = above.parent) {
      if (above === queue) return frame.queue;
    }
  }
  return queue;
}
