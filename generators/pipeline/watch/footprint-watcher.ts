import { watch, type FSWatcher } from 'node:fs';
import { join } from 'node:path';
import type { Footprint } from '../files/inputs.js';
import { isMissingFile } from '../files/system-errors.js';
import { watchedFiles, watchedFolders } from './watched-folders.js';

const POLL_MS = 500;

/**
 * Calls back when a footprint may have changed. It watches folders, not files, so an editor that
 * saves by renaming loses no event; whether anything did change is for content hashes to say.
 */
export class FootprintWatcher {
  readonly #root: string;
  readonly #onEvent: () => void;
  #watchers: FSWatcher[] = [];
  #poll: NodeJS.Timeout | undefined;

  constructor(root: string, onEvent: () => void) {
    this.#root = root;
    this.#onEvent = onEvent;
  }

  /** Starts afresh each time, since a folder of the same name may be another folder by now. */
  follow(footprint: Footprint): void {
    this.close();
    const files = watchedFiles(this.#root, footprint);
    for (const folder of watchedFolders(this.#root, files, footprint)) {
      try {
        const watcher = watch(folder, (event, name) => {
          if (event === 'rename' || name === null || files.has(join(folder, name))) this.#onEvent();
        });
        this.#watchers.push(watcher.on('error', this.#onEvent));
      } catch (error) {
        // The system is out of watches, or this file system has none.
        if (!isMissingFile(error)) this.#poll ??= setInterval(this.#onEvent, POLL_MS);
      }
    }
  }

  close(): void {
    for (const watcher of this.#watchers.splice(0)) watcher.close();
    clearInterval(this.#poll);
    this.#poll = undefined;
  }
}
