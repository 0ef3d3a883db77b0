import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildFolder, repository, scratchFolder } from '../support/project.js';
import { tenon } from '../support/tenon.js';

test.each(['.', 'examples/mobile', 'examples/news', 'examples/server', 'examples/subscriptions'])(
  'the committed output of %s is current',
  async (path) => {
    const { report, changes } = await buildFolder(join(repository, path), 'compare');
    expect(report).toBe('');
    expect(changes.map(({ path }) => path)).toEqual([]);
  },
);

test("the mobile example's data layer is what `tenon add` drafts", () => {
  const read = (root: string, path: string) => readFileSync(join(root, path), 'utf8');
  const example = join(repository, 'examples/mobile');
  const inputs = ['package.json', 'schema/library.yaml'].map((path) => [path, read(example, path)]);
  const root = scratchFolder(Object.fromEntries(inputs));
  expect(tenon(root, 'add', 'schema/library.yaml', 'Book').status).toBe(0);
  for (const path of ['codegen.ts', 'sql/book.sql', '.tenon-added.json'])
    expect(read(root, path)).toBe(read(example, path));
});
