import { messageOf } from './database-error.js';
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
  for (let pause = 1; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    try {
      return await attempt();
    } catch (error) {
      if (!isBusy(error) || Date.now() >= deadline) throw error;
    }
    // Two processes that pause alike would keep meeting.
    await new Promise((resume) => setTimeout(resume, pause * (0.5 + Math.random())));
  }
}
