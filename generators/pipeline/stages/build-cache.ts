import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digest } from '../files/digest.js';
import { removeAbandoned, temporaryName } from '../output/temporary-files.js';

export type CacheMode = 'off' | 'read' | 'read-write';

/** `TENON_BUILD` is derived from Tenon's source, so entries from another version are ignored. */
const BUILD = `${process.env.TENON_BUILD ?? process.pid} ${process.version}`;

/** Text kept between runs. It only saves time, so a failure to read or write is a miss. */
export class BuildCache {
  readonly #folder: string;
  readonly #scope: string;
  readonly #mode: CacheMode;

  /** `scope` tells apart the configs that share a folder. */
  constructor(root: string, scope: string, mode: CacheMode) {
    this.#folder = join(root, 'node_modules/.cache/tenon');
    this.#scope = `${root}\0${scope}`;
    this.#mode = mode;
  }

  get isWritable(): boolean {
    return this.#mode === 'read-write';
  }

  read(name: string): string | undefined {
    if (this.#mode === 'off') return undefined;
    try {
      const entry = readFileSync(this.#path(name), 'utf8');
      const text = entry.slice(entry.indexOf('\n') + 1);
      return entry.startsWith(seal(text)) ? text : undefined;
    } catch {
      return undefined;
    }
  }

  write(name: string, text: string): void {
    if (!this.isWritable) return;
    try {
      mkdirSync(this.#folder, { recursive: true });
      removeAbandoned(this.#folder);
      const temporary = join(this.#folder, temporaryName());
      writeFileSync(temporary, seal(text) + text);
      renameSync(temporary, this.#path(name));
    } catch {
      // On a read-only or full disk, the next run is only slower.
    }
  }

  #path(name: string): string {
    const bytes = Buffer.from(digest(`${this.#scope}\0${name}`), 'base64url');
    return join(this.#folder, bytes.toString('hex', 0, 12));
  }
}

function seal(text: string): string {
  return `${BUILD} ${digest(text)}\n`;
}
