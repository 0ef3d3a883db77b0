import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const { exports, typesVersions } = JSON.parse(
  readFileSync(new URL('../package.json', import.meta.url), 'utf8'),
);
const entries = Object.entries(exports).filter(([name]) => name !== './package.json');

test.each(entries)(
  '%s has a CommonJS form, and types for a compiler that ignores exports',
  (name, entry) => {
    const inCommonjs = (path) => path.replace('./dist/', './dist/cjs/');
    expect(entry.require).toMatchObject({
      types: inCommonjs(entry.types),
      default: inCommonjs(entry.default),
    });
    if (name !== '.') expect(typesVersions['*'][name.slice(2)]).toEqual([entry.require.types]);
  },
);
