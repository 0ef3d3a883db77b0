import type { ConfigBundle } from './bundle-config.js';
import { hasLoop, moduleUrl } from './module-url.js';

const MOST_SECONDS = 60;
/** A config that only waits is given up in this time, and so needs no interrupting. */
const GRACE_SECONDS = 5;
const POLL_MS = 200;

/** The wait for a config has been given up. The message is a clause that says why. */
export class ConfigHangs extends Error {}

/** Waits for the config until the time limit, or until `isOutdated` says that it has been edited. */
export function awaitConfig<Value>(
  loading: Promise<Value>,
  isOutdated?: () => boolean,
): Promise<Value> {
  const until = Date.now() + MOST_SECONDS * 1000;
  return new Promise((resolve, reject) => {
    function giveUpIfDue(): void {
      if (Date.now() > until) giveUp(`it ran past the limit of ${MOST_SECONDS} seconds`);
    }
    function giveUp(cause: string): void {
      clearInterval(poll);
      reject(new ConfigHangs(cause));
    }
    const poll = setInterval(() => {
      if (isOutdated?.()) giveUp('it was still running when it was edited again');
      else giveUpIfDue();
    }, POLL_MS).unref();
    void loading
      .finally(giveUpIfDue)
      .then(resolve, reject)
      .finally(() => clearInterval(poll));
  });
}

/** Interrupts the main thread a little after the limit. Only the inspector can do that. */
const WATCHDOG = `
  const { workerData: until } = process.getBuiltinModule('node:worker_threads');
  const poll = setInterval(() => {
    if (Date.now() < until) return;
    clearInterval(poll);
    const session = new (process.getBuiltinModule('node:inspector').Session)();
    session.connectToMainThread();
    session.post('Runtime.terminateExecution');
    session.disconnect();
  }, ${POLL_MS});`;

/** Does `work`, which runs a config. An endless loop in it is broken off at the time limit. */
export async function withWatchdog<Value>(
  { code }: ConfigBundle,
  work: () => Promise<Value>,
): Promise<Value> {
  if (!hasLoop(code)) return work();
  const { isMainThread, Worker } = await import('node:worker_threads');
  if (!isMainThread) return work();
  const workerData = Date.now() + (MOST_SECONDS + GRACE_SECONDS) * 1000;
  const watchdog = new Worker(WATCHDOG, { eval: true, workerData });
  // A Node that is built without the inspector has no way to stop a loop.
  watchdog.on('error', () => undefined).unref();
  try {
    return await work();
  } finally {
    void watchdog.terminate();
  }
}

/**
 * Runs a config that has a loop in a thread first, where it can be stopped as soon as it is edited.
 * Any other failure shows again in the real run.
 */
export async function tryInThread(
  { code }: ConfigBundle,
  isOutdated: () => boolean,
): Promise<void> {
  if (!hasLoop(code)) return;
  const { Worker } = await import('node:worker_threads');
  const url = new URL(moduleUrl(`${code}\n;globalThis.process.exit();`, 0));
  const worker = new Worker(url, { stdout: true, stderr: true });
  try {
    const ended = new Promise((resolve) => worker.on('error', resolve).on('exit', resolve));
    await awaitConfig(ended, isOutdated);
  } finally {
    void worker.terminate();
  }
}
