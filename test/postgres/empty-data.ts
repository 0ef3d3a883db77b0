import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { TextCache } from '../../generators/ir/stage-context.js';

const pathOf = (name: string) =>
  fileURLToPath(new URL(`../../node_modules/.cache/tenon-tests/${name}`, import.meta.url));

/** Keeps only PGlite's empty database, so that one test file's seconds of making it serve all. */
export const emptyDataCache: TextCache = {
  read(name) {
    try {
      return readFileSync(pathOf(name), 'utf8');
    } catch {
      return undefined;
    }
  },
  write(name, text) {
    if (!/^PGlite \d/.test(name)) return;
    const path = pathOf(name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, text);
    renameSync(`${path}.${process.pid}`, path);
  },
};
