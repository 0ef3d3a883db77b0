import type { ConfigBundle } from './bundle-config.js';

const MOST_SECONDS = 60;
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
    const poll = setInterval(() => {
      const cause = isOutdated?.()
        ? 'it was still running when it was edited again'
        : Date.now() > until && `it ran past the limit of ${MOST_SECONDS} seconds`;
      if (!cause) return;
      clearInterval(poll);
      reject(new ConfigHangs(cause));
    }, POLL_MS).unref();
    void loading.then(resolve, reject).finally(() => clearInterval(poll));
  });
}

/**
 * Runs a config that has a loop in a thread first, where it can be stopped. An endless loop on the
 * main thread would be the end of a watch. Any other failure shows again in the real run.
 */
export async function tryInThread(
  { code }: ConfigBundle,
  isOutdated: () => boolean,
): Promise<void> {
  if (!/\b(while|for)\s*\(/.test(code)) return;
  const { Worker } = await import('node:worker_threads');
  const script = `${code}\n;globalThis.process.exit();`;
  const url = new URL(`data:text/javascript;base64,${Buffer.from(script).toString('base64')}`);
  const worker = new Worker(url, { stdout: true, stderr: true });
  try {
    const ended = new Promise((resolve) => worker.on('error', resolve).on('exit', resolve));
    await awaitConfig(ended, isOutdated);
  } finally {
    void worker.terminate();
  }
}
