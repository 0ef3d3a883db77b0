import { pause } from '../values/pause.js';
import { messageOf } from '../values/thrown.js';
import type { Awaitable } from './driver.js';

const LONGEST_PAUSE_MS = 25;

export function isBusy(error: unknown): boolean {
  return messageOf(error).includes('database is locked');
}

/**
 * Repeats a statement that found the file locked. SQLite's own waiting would block the thread,
 * and the lock may belong to another connection of this very thread.
 */
export async function retryWhileBusy<Result>(
  attempt: () => Awaitable<Result>,
  timeoutMs: number,
): Promise<Result> {
  const deadline = Date.now() + timeoutMs;
  for (let waitMs = 1; ; waitMs = Math.min(waitMs * 2, LONGEST_PAUSE_MS)) {
    try {
      return await attempt();
    } catch (error) {
      if (!isBusy(error) || Date.now() >= deadline) throw error;
    }
    // Two processes that pause alike would keep meeting.
    await pause(waitMs * (0.5 + Math.random()));
  }
}
