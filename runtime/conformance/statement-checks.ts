import { sessionOf } from '../database/bind-queries.js';
import * as fromSql from '../database/from-sql.js';
import { expectEqual, expectFailure } from './expect.js';
import { rawRows, type Check } from './trial.js';

export const statementChecks: Record<string, Check> = {
  async 'reads what it wrote, and counts changes'(trial) {
    const { notes } = await trial.open();
    expectEqual(await notes.ids().all(), []);
    const lastInsertId = trial.driver.dialect === 'sqlite' ? 7 : 0;
    expectEqual(await notes.add(7), { changes: 1, lastInsertId });
    await notes.add(8);
    expectEqual((await notes.retitle('!')).changes, 2);
    expectEqual(await notes.remove(7), [7]);
    expectEqual(await notes.remove(7), []);
    expectEqual(await notes.ids().one(), 8);
    return 'passed';
  },

  async 'keeps text, numbers, blobs and null as they are'(trial) {
    const db = await trial.open();
    const blob = trial.driver.dialect === 'sqlite' ? 'BLOB' : 'BYTEA';
    await rawRows(db, `CREATE TABLE sample (n INTEGER, t TEXT, r DOUBLE PRECISION, b ${blob})`);
    const rows = [
      [1, 'it\'s "é" 🍰\n?', 0.1, new Uint8Array([9, 0, 255, 9]).subarray(1, 3)],
      [2, '', -1e300, new Uint8Array()],
      [3, null, null, null],
      [4, 'a', 1e19, new Uint8Array([1, 2])],
      [5, 'b', 0.5, new Uint8Array([3, 4])],
    ];
    for (const row of rows) await rawRows(db, 'INSERT INTO sample VALUES (?, ?, ?, ?)', row);
    expectEqual(await rawRows(db, 'SELECT n, t, r, b FROM sample ORDER BY n'), rows);
    return 'passed';
  },

  async 'never rounds a 64-bit integer'(trial) {
    const db = await trial.open();
    const values = [-(2n ** 63n), 5n, 2n ** 53n + 1n];
    await rawRows(db, 'CREATE TABLE sample (n BIGINT)');
    const inserted = await rawRows(
      db,
      'INSERT INTO sample VALUES (?), (?), (?) RETURNING n',
      values,
    );
    for (const rows of [inserted, await rawRows(db, 'SELECT n FROM sample ORDER BY n')]) {
      expectEqual(
        rows.map(([stored]) => fromSql.bigint(stored, 'n')),
        values,
      );
    }
    if (trial.driver.dialect !== 'sqlite') return 'passed';
    const insert = { sql: "INSERT INTO note VALUES (?, 'far')" };
    expectEqual((await sessionOf(db).execute(insert, [values[2]])).lastInsertId, values[2]);
    return 'passed';
  },

  async 'binds a whole number as an integer, and reads a small one as a number'(trial) {
    const db = await trial.open();
    if (trial.driver.dialect !== 'sqlite') return 'skipped';
    const sql = "SELECT ? / 2 AS a, '#' || ? AS b, ? / 2 AS c, typeof(?) AS d";
    expectEqual(await rawRows(db, sql, [5, 5, 5.5, 2 ** 40]), [[2, '#5', 2.75, 'integer']]);
    return 'passed';
  },

  async 'keeps columns in order when names repeat or are numbers'(trial) {
    const db = await trial.open();
    await db.notes.add(1);
    await db.notes.add(2);
    const sql =
      'SELECT a.id, b.id, 3 AS "0" FROM note a, note b WHERE a.id <> b.id ORDER BY 1 DESC';
    expectEqual(await rawRows(db, sql, [], 3), [
      [2, 1, 3],
      [1, 2, 3],
    ]);
    const { columns } = await sessionOf(db).execute({ sql: 'SELECT title, id FROM note' });
    expectEqual(columns, ['title', 'id']);
    return 'passed';
  },

  async 'tells which kind of constraint failed, and in which statement'(trial) {
    const { notes } = await trial.open();
    await notes.add([1, 'taken']);
    const refusal = { name: 'ConstraintError', statement: 'notes.add' };
    await expectFailure(notes.add(1), { ...refusal, kind: 'unique' });
    await expectFailure(notes.add([2, 'taken']), { ...refusal, kind: 'unique' });
    await expectFailure(notes.add([2, null]), { ...refusal, kind: 'not-null' });
    await expectFailure(notes.add(-2), { ...refusal, kind: 'check' });
    await expectFailure(notes.tag(2), { ...refusal, kind: 'foreign-key', statement: 'notes.tag' });
    expectEqual(await notes.ids().all(), [1]);
    return 'passed';
  },

  async 'goes on after a statement fails'(trial) {
    const db = await trial.open();
    await expectFailure(rawRows(db, 'SELECT * FROM absent'), { kind: 'statement' });
    expectEqual(await db.notes.ids().all(), []);
    return 'passed';
  },

  async "calls the app's SQL functions"(trial) {
    const db = await trial.open({ functions: { twice: ([value]) => (value as number) * 2 } });
    if (!trial.driver.defineFunction) return 'skipped';
    expectEqual(await rawRows(db, "SELECT '#' || twice(21)"), [['#42']]);
    return 'passed';
  },

  async 'finishes calls before it closes, and refuses them after'(trial) {
    const db = await trial.open();
    const last = db.transaction((tx) => tx.notes.add(1));
    await db.close();
    expectEqual((await last).changes, 1);
    await expectFailure(db.notes.ids().all(), { kind: 'closed' });
    if (trial.persistent) expectEqual(await (await trial.open()).notes.ids().all(), [1]);
    return 'passed';
  },
};
