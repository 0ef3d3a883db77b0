import type { PGlite } from '@electric-sql/pglite';
import { createContext, Script } from 'node:vm';

export const MOST_SECONDS = 15;

/**
 * Limits each exchange with PGlite, and gives a test of whether one was stopped, after which PGlite
 * is of no more use. It runs without yielding and ignores `statement_timeout`, so only `vm` can
 * stop it.
 */
export function limitTime(pglite: PGlite): () => boolean {
  const exchange = pglite.execProtocolRawSync.bind(pglite);
  const script = new Script('work()');
  const context = createContext();
  let stopped: unknown;
  pglite.execProtocolRawSync = (message) => {
    if (stopped) throw stopped;
    context['work'] = () => exchange(message);
    try {
      return script.runInContext(context, { timeout: MOST_SECONDS * 1000 }) as Uint8Array;
    } catch (error) {
      if (Object(error).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') stopped = error;
      throw error;
    }
  };
  return () => stopped !== undefined;
}
