import { expect, test } from 'vitest';
import { Builder } from '../../generators/pipeline/builder.js';
import { Inputs } from '../../generators/pipeline/files/inputs.js';
import { projectAt } from '../../generators/pipeline/project.js';
import { readFiles, scratchFolder } from '../support/project.js';

test('a search finds texts that are not on disk, unless a pattern excludes them', () => {
  const root = scratchFolder({ 'sql/b.sql': '' });
  const overlay = new Map(['sql/a.sql', 'sql/b.sql', 'sql/old/c.sql', 'd.sql'].map((p) => [p, '']));
  const inputs = new Inputs(root, undefined, overlay);

  expect(inputs.find(['./sql/**/*.{sql,sq}', '!sql/old/**'])).toEqual(['sql/a.sql', 'sql/b.sql']);
  expect(inputs.find(['d.sql'])).toEqual(['d.sql']);
});

test('each build reads the overlay as it then is, in place of the disk', async () => {
  const files = { 'sql/note.sql': 'CREATE TABLE note (id INTEGER PRIMARY KEY);' };
  const root = scratchFolder(files);
  const overlay = new Map([['sql/note.sql', '-- name: all\nSELECT * FROM missing;']]);
  const builder = new Builder({ ...projectAt(root), overlay }, 'compile');

  expect((await builder.build()).diagnostics).toMatchObject([{ at: { path: 'sql/note.sql' } }]);
  overlay.set('sql/missing.sql', 'CREATE TABLE missing (id INTEGER PRIMARY KEY);');
  expect((await builder.build()).diagnostics).toEqual([]);
  expect(readFiles(root)).toEqual(files);
});
