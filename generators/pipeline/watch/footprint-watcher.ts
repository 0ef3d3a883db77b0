import { watch, type FSWatcher } from 'node:fs';
import { join } from 'node:path';
import type { Footprint } from '../files/inputs.js';
import { isMissingFile } from '../files/system-errors.js';
import { watchedFiles, watchedFolders } from './watched-folders.js';

const POLL_MS = 500;

/**
 * Calls back when a footprint may have changed; the caller compares content hashes to be sure. It
 * watches folders rather than files, so that it still sees an editor that saves by renaming.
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

  /** Replaces every watcher, because a folder may have been deleted and created again. */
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
        // Fall back to polling: the system is out of watches, or this file system has none.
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
