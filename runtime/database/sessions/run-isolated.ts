import { runDetached } from './transaction-context.js';

/** Runs a callback outside any transaction. Its failure is reported as uncaught, not to the caller. */
export function runIsolated(callback: () => void): void {
  try {
    runDetached(callback);
  } catch (error) {
    void Promise.reject(error);
  }
}
