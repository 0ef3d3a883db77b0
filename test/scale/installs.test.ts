import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resolveFrom } from '../../generators/graphql-codegen/installed-modules.js';
import { Packages } from '../../generators/sql/postgres/packages.js';
import { scratchFolder, writeFiles } from '../support/project.js';

test.each([
  ['codegen-plugin-x', (root) => resolveFrom(root, 'codegen-plugin-x') !== undefined],
  ['@electric-sql/pglite-postgis', (root) => new Packages(root).hasExtension('postgis')],
])('%s is found once it is installed, by a process that has missed it', (name, isFound) => {
  const root = scratchFolder({ 'node_modules/other/index.js': '' }, tmpdir());
  expect(isFound(root)).toBe(false);
  writeFiles(join(root, 'node_modules', name), {
    'package.json': '{ "exports": "./dist/main.js" }',
    'dist/main.js': '',
  });
  expect(isFound(root)).toBe(true);
});
