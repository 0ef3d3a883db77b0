import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { generateProject, repository } from '../support/project.js';

const read = (path) => readFileSync(join(repository, path), 'utf8');

test("the README's inputs give the calls that it shows", async () => {
  const blocks = read('README.md').matchAll(
    /^```(?:ts|sql|graphql)\n((?:\S+ (\S+\.\w+)\n)?[^]*?)^```/gm,
  );
  const files = Object.fromEntries([...blocks].map(([, text, path]) => [path ?? 'main.ts', text]));
  expect(Object.keys(files)).toHaveLength(4);
  const { root, report } = await generateProject({
    ...files,
    'schema/bakery.graphql': read('schema/bakery.graphql'),
  });
  expect(report).toBe('');
  expect(compileErrors([root], { noUnusedLocals: false })).toBe('');
});
