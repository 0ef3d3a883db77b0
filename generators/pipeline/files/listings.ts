import { readdirSync, statSync, type Dirent } from 'node:fs';
import { disk } from '../../ir/disk.js';

/** The coarsest file systems round times to this. */
const TIME_STEP_MS = 2000;

/** The folders that one run's searches have listed. */
export class Listings {
  readonly #startedAt = Date.now();
  /** Without entries, the folder could not be listed. */
  readonly #entries = new Map<string, readonly Dirent[] | undefined>();

  readonly list = (folder: string): readonly Dirent[] => {
    const known = this.#entries.get(folder);
    if (known) return known;
    this.#entries.set(folder, undefined);
    const entries = disk.list(folder);
    this.#entries.set(folder, entries);
    return entries;
  };

  /**
   * Whether a folder has gained or lost an entry during this run. It goes by the folders' times, so it
   * is only for noticing that early: the next run lists them all.
   */
  haveChanged(): boolean {
    return [...this.#entries].some(([folder, entries]) => {
      try {
        if (entries && statSync(folder).ctimeMs < this.#startedAt - TIME_STEP_MS) return false;
        return readdirSync(folder).join('/') !== entries?.map(({ name }) => name).join('/');
      } catch {
        return entries !== undefined;
      }
    });
  }
}
