// A statement takes a shorter way from its second run on, which must change nothing that shows.
import Sqlite from 'better-sqlite3';
import { sql } from 'kysely';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { openSqlite } from '../../runtime/drivers/node/index.js';
import { generateProject, scratchFolder } from '../support/project.js';
import { pause } from './shop.js';

let generated;

beforeAll(async () => {
  const project = await generateProject({
    'sql/query.sql': `
      CREATE TABLE mix (i INTEGER, r REAL, n NUMERIC, b BOOLEAN, t TEXT, x, y BLOB);
      CREATE TABLE tag (id INTEGER PRIMARY KEY, name TEXT UNIQUE, shown BOOLEAN);
      CREATE VIEW inlet AS SELECT i FROM mix;
      CREATE TRIGGER pour INSTEAD OF INSERT ON inlet BEGIN INSERT INTO mix (x) VALUES (new.i); END;
      addMix: INSERT INTO mix VALUES (:i, :r, :n, :b, :t, :x, :y);
      addHalf: INSERT INTO mix (x, i) VALUES (:i / 2, :i);
      pour: INSERT INTO inlet (i) VALUES (:i);
      byText: SELECT t FROM mix WHERE t = :t;
      addTag: INSERT INTO tag VALUES (:id, :name, :shown);
      addOrEnd: INSERT OR ROLLBACK INTO tag (id) VALUES (:id);
      shown: SELECT id FROM tag WHERE shown = :shown;
      ids: SELECT id FROM tag ORDER BY id;`,
  });
  generated = await project.load();
}, 60_000);

async function open(driver?: object) {
  const db = await generated.openDatabase(driver ?? (await openSqlite(':memory:')));
  onTestFinished(() => db.close());
  return db;
}

const tag = (id: unknown, name: unknown = null) => ({ id, name, shown: true });

test.each([5, 0, -0, -7, 2.5, 2 ** 31, 2 ** 53 - 1, 2 ** 60, true, false, 5n, '5'])(
  'stores %s the same way every time, in a column of any affinity',
  async (value) => {
    const db = await open();
    const everywhere = Object.fromEntries([...'irnbtxy'].map((column) => [column, value]));
    for (const method of ['addMix', 'addHalf', 'pour']) {
      await sql`DELETE FROM mix`.execute(db.kysely);
      for (let run = 0; run < 3; run++) await db.queries[method](everywhere);
      const quoted = [...'irnbtxy'].map((column) => `quote(${column})`).join(' || ');
      const { rows } = await sql.raw(`SELECT ${quoted} AS stored FROM mix`).execute(db.kysely);
      expect(rows).toEqual([rows[0], rows[0], rows[0]]);
    }
  },
);

test('a whole number finds its text every time', async () => {
  const db = await open();
  await sql`INSERT INTO mix (t) VALUES ('5')`.execute(db.kysely);
  for (let run = 0; run < 3; run++) {
    expect(await db.queries.byText({ t: 5 }).all()).toEqual([{ t: '5' }]);
  }
});

test('results and refusals are the same on later runs', async () => {
  const db = await open();
  await db.queries.addTag(tag(1, 'a'));
  expect(await db.queries.addTag(tag(2))).toStrictEqual({ changes: 1, lastInsertId: 2 });
  const far = 2n ** 62n + 1n;
  expect(await db.queries.addTag(tag(far))).toStrictEqual({ changes: 1, lastInsertId: far });
  await expect(db.queries.addTag(tag(undefined))).rejects.toMatchObject({ kind: 'parameter' });
  await expect(db.queries.addTag(tag(NaN))).rejects.toMatchObject({ kind: 'parameter' });
  await expect(db.queries.addTag(tag(3, ['b']))).rejects.toThrow(/takes only numbers/);
  await expect(db.queries.addTag(tag(3, 'a'))).rejects.toMatchObject({
    name: 'ConstraintError',
    statement: 'queries.addTag',
  });
  expect(await db.queries.addTag(tag(3))).toMatchObject({ changes: 1 });
});

test('a read that has run still equals one that has not', async () => {
  const db = await open();
  const query = db.queries.shown({ shown: true });
  for (let run = 0; run < 3; run++) await query.all();
  expect(query.equals(db.queries.shown({ shown: true }))).toBe(true);
});

test('nothing runs after a failure has ended the transaction, or on a `tx` that has ended', async () => {
  const db = await open();
  let kept;
  const failing = db.transaction(async (tx) => {
    kept = tx;
    for (const id of [1, 2]) await tx.queries.addOrEnd({ id });
    await expect(tx.queries.addOrEnd({ id: 1 })).rejects.toMatchObject({ kind: 'unique' });
    await tx.queries.addOrEnd({ id: 3 });
  });
  await expect(failing).rejects.toMatchObject({ kind: 'rolled-back' });
  await expect(kept.queries.addOrEnd({ id: 4 })).rejects.toMatchObject({ kind: 'closed' });
  expect(await db.queries.ids().all()).toEqual([]);
});

test('a later run waits for an open transaction, and for another connection’s lock', async () => {
  const path = join(scratchFolder({}), 'app.db');
  const db = await open(await openSqlite(path));
  for (const id of [1, 2]) await db.queries.addTag(tag(id));
  const undone = db.transaction(() => pause().then(() => Promise.reject(new Error('undo'))));
  await pause(1);
  await Promise.all([db.queries.addTag(tag(3)), expect(undone).rejects.toThrow('undo')]);

  const other = new Sqlite(path).exec('BEGIN IMMEDIATE');
  const waiting = db.queries.addTag(tag(4));
  await pause();
  other.close();
  await waiting;
  expect(await db.queries.ids().all()).toEqual([1, 2, 3, 4].map((id) => ({ id })));
});

test('watchers hear of later runs', async () => {
  const db = await open();
  for (const id of [1, 2]) await db.queries.addTag(tag(id));
  const counts: number[] = [];
  db.queries.ids().watch((rows: unknown[]) => counts.push(rows.length));
  await vi.waitFor(() => expect(counts).toEqual([2]));
  await db.queries.addTag(tag(3));
  await vi.waitFor(() => expect(counts).toEqual([2, 3]));
});

test('works behind a proxy that wraps every object, as a reactive one does', async () => {
  const wrap = (value) =>
    typeof value === 'object' && value !== null
      ? new Proxy(value, {
          get: (target, key, receiver) => wrap(Reflect.get(target, key, receiver)),
        })
      : value;
  const db = wrap(await open());
  for (const id of [1, 2]) await db.queries.addTag(tag(id));
  expect(await db.queries.ids().all()).toEqual([{ id: 1 }, { id: 2 }]);
});

test('a replaced `execute` sees every statement', async () => {
  const driver = await openSqlite(':memory:');
  const db = await open(driver);
  for (const id of [1, 2]) await db.queries.addTag(tag(id));
  const execute = vi.spyOn(driver, 'execute');
  for (const id of [3, 4]) await db.queries.addTag(tag(id));
  expect(execute.mock.calls.map(([, values]) => values)).toEqual([
    [3, null, 1],
    [4, null, 1],
  ]);
});
