import { readFileSync, statSync } from 'node:fs';
import { digest } from './digest.js';
import { describeError, isMissingFile } from './system-errors.js';

const LARGEST_MEGABYTES = 128;
export const MISSING = 'missing';

/** The content, or the reason why there is none. */
export function readBytes(path: string): Uint8Array | string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats === undefined) return MISSING;
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) return stats.isDirectory() ? 'it is a folder' : 'it is not a plain file';
    if (stats.size > LARGEST_MEGABYTES * 2 ** 20) {
      return `it is larger than the limit of ${LARGEST_MEGABYTES} MB`;
    }
    return readFileSync(path);
  } catch (error) {
    return isMissingFile(error) ? MISSING : describeError(error);
  }
}

/** Identifies the content or, for a file that cannot be read, the reason. */
export function fingerprintOf(content: Uint8Array | string): string {
  return typeof content === 'string' ? content : digest(content);
}
