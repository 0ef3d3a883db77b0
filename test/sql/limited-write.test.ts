import { expect, test } from 'vitest';
import { generateProject } from '../support/project.js';

test('a write with ORDER BY or LIMIT is told how to say that on every SQLite', async () => {
  const { diagnostics } = await generateProject({
    'sql/log.sql': `CREATE TABLE log (at INTEGER);
      trim: DELETE FROM log ORDER BY at LIMIT 10;
      touch: UPDATE log SET at = 0 LIMIT :count;`,
  });
  const hint = expect.stringContaining('WHERE rowid IN');
  expect(diagnostics).toMatchObject([{ hint }, { hint }]);
});
