import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findFiles } from '../../generators/pipeline/files/find-files.js';
import { scratchFolder } from '../support/project.js';

const paths = [
  'app/a.sql',
  'app/db/b.sql',
  'app/db/[c].sql',
  'app/node_modules/p/d.sql',
  'common/e.sql',
];
const root = join(scratchFolder(Object.fromEntries(paths.map((path) => [path, '']))), 'app');

test.each([
  [['**/*.sql'], ['a.sql', 'db/[c].sql', 'db/b.sql']],
  [['./db/*.sql', '!db/[c].sql'], ['db/b.sql']],
  [['**/*.sql', '!db/**'], ['a.sql']],
  [['db\\b.sql', 'db/b.*'], ['db/b.sql']],
  [['node_modules/p/*.sql'], ['node_modules/p/d.sql']],
  [
    ['../common/*.sql', '*.sql'],
    ['../common/e.sql', 'a.sql'],
  ],
  [
    ['../common/*.sql', '../app/*.sql'],
    ['../common/e.sql', 'a.sql'],
  ],
  [[join(root, '*.sql')], ['a.sql']],
  [['db', ''], []],
])('%j', (patterns, found) => {
  expect(findFiles(root, patterns)).toEqual(found);
});
