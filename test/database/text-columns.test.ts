import { expect, test } from 'vitest';
import { openSqlite } from '../../runtime/drivers/node/index.js';
import { generateProject } from '../support/project.js';

test('converted values in text columns are stored whole, and found by a list', async () => {
  const project = await generateProject({
    'sql/query.sql': `
      CREATE TABLE coin (amount TEXT AS bigint NOT NULL, spent TEXT AS boolean NOT NULL);
      add: INSERT INTO coin VALUES ?;
      byAmounts: SELECT amount FROM coin WHERE amount IN ? ORDER BY rowid;
      mixed: SELECT coalesce(max(amount), random()) AS a, coalesce(max(amount), 0) AS b FROM coin;
      bySpent: SELECT amount FROM coin WHERE spent IN ?;`,
  });
  const db = await (await project.load()).openDatabase(await openSqlite(':memory:'));
  const huge = 2n ** 70n;
  await db.queries.add({ amount: 5n, spent: true });
  await db.queries.add({ amount: huge, spent: false });
  expect(await db.queries.byAmounts({ amount: [5n, huge] }).all()).toEqual([
    { amount: 5n },
    { amount: huge },
  ]);
  expect(await db.queries.bySpent({ spent: [true] }).all()).toEqual([{ amount: 5n }]);
  expect(await db.queries.mixed().one()).toEqual({ a: 5n, b: 5n });
  await db.close();
});
