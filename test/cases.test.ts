import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { compileErrors } from './support/compile.js';
import { buildFolder, readFiles, repository, writeFiles } from './support/project.js';

// A case is a project in `cases/AREA/NAME/`. Its output is in `expected/`, and its diagnostics,
// if it has any, are in `expected-diagnostics.txt`. `npm run test:update` rewrites both.
const casesFolder = join(repository, 'test/cases');
const REPORT = 'expected-diagnostics.txt';

const foldersIn = (parent) =>
  readdirSync(parent, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);

async function actualFiles(root) {
  const { files, report } = await buildFolder(root, 'compile');
  const output = Object.entries(files).map(([path, text]) => [
    path.replace(/^[^/]+/, 'expected'),
    text,
  ]);
  return Object.fromEntries(report === '' ? output : [...output, [REPORT, report]]);
}

function expectedFiles(root) {
  const output = existsSync(join(root, 'expected')) ? readFiles(join(root, 'expected')) : {};
  const files = Object.entries(output).map(([path, text]) => [`expected/${path}`, text]);
  if (existsSync(join(root, REPORT)))
    files.push([REPORT, readFileSync(join(root, REPORT), 'utf8')]);
  return Object.fromEntries(files);
}

describe.each(foldersIn(casesFolder))('%s', (area) => {
  const names = foldersIn(join(casesFolder, area));

  test.each(names)('%s', async (name) => {
    const root = join(casesFolder, area, name);
    const actual = await actualFiles(root);
    if (inject('updating')) {
      for (const path of ['expected', REPORT])
        rmSync(join(root, path), { recursive: true, force: true });
      writeFiles(root, actual);
    }
    expect(actual).toEqual(expectedFiles(root));
  });

  // A `usage.ts` beside the output may state, in types, what callers get.
  const compiled = () =>
    names
      .flatMap((name) =>
        ['expected', 'usage.ts'].map((path) => join(casesFolder, area, name, path)),
      )
      .filter((path) => existsSync(path));

  test('the expected output compiles', ({ skip }) => {
    skip(compiled().length === 0, 'every case here is an error');
    expect(compileErrors(compiled())).toBe('');
  });
});
