/** Resolves once the lock is free for others. */
export type ReleaseLock = () => Promise<void>;

/**
 * Takes a Web Lock, and returns the function that releases it. With `ifAvailable`, returns nothing
 * if someone else holds the lock.
 */
export function takeLock(
  name: string,
  options: LockOptions = {},
): Promise<ReleaseLock | undefined> {
  return new Promise((resolve, reject) => {
    const released = navigator.locks.request(name, options, (lock) => {
      if (!lock) return resolve(undefined);
      return new Promise<void>((release) => {
        resolve(async () => {
          release();
          await released;
        });
      });
    });
    released.catch(reject);
  });
}
