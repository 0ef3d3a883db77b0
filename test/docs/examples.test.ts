import { cpSync, existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { buildFolder, repository, scratchFolder, writeFiles } from '../support/project.js';
import { pages } from './pages.js';

// Every `ts` and `tsx` block is compiled as a module of its own, in the dessert project.
// - `contexts/PAGE/` is laid over that project, or replaces it if it has a `codegen.ts`.
// - Its `globals.d.ts` declares the names that the page's examples take as given.
// - A block that starts with a comment such as `// src/adapters.ts` is written to that path.
const DESSERT_PROJECT = ['codegen.ts', 'schema', 'queries', 'sql', 'generated'];

const blocksOf = (text) => [...text.matchAll(/^ *```(tsx?)\n([^]*?)^ *```/gm)];

// The tutorial is a project of its own, which tutorial.test.ts compiles and runs.
const withExamples = pages.filter(
  ({ path, text }) => path !== 'docs/tutorial.md' && blocksOf(text).length > 0,
);

test.each(withExamples)('the examples of $path compile', async ({ path, text }) => {
  const root = scratchFolder();
  const context = join(repository, 'test/docs/contexts', basename(path, '.md'));
  if (!existsSync(join(context, 'codegen.ts'))) {
    for (const name of DESSERT_PROJECT)
      cpSync(join(repository, name), join(root, name), { recursive: true });
  }
  if (existsSync(context)) cpSync(context, root, { recursive: true });
  for (const { 1: extension, 2: source, index } of blocksOf(text)) {
    const named = /^ *\/\/ ([\w./-]+\.tsx?)\n/.exec(source)?.[1];
    const line = text.slice(0, index).split('\n').length;
    const isFree = named !== undefined && !existsSync(join(root, named));
    const file = isFree ? named : join(dirname(named ?? '.'), `line-${line}.${extension}`);
    writeFiles(root, { [file]: `${source}\nexport {};\n` });
  }
  if (existsSync(context)) expect((await buildFolder(root)).report).toBe('');
  // An example may name a value only to show its type.
  expect(compileErrors([root], { noUnusedLocals: false, noUnusedParameters: false })).toBe('');
});
