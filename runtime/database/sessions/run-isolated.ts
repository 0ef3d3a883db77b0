import { runDetached } from './transaction-context.js';

/**
 * Runs a callback outside any transaction. If it throws, that becomes an unhandled rejection and
 * does not reach the caller.
 */
export function runIsolated(callback: () => void): void {
  try {
    runDetached(callback);
  } catch (error) {
    void Promise.reject(error);
  }
}
