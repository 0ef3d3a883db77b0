import type { Schema } from '../database/schema.js';
import { expectEqual, expectFailure } from './expect.js';
import { NOTES_SCHEMA } from './notes.js';
import { rawRows, type Check, type Trial } from './trial.js';

/** An app whose migrations are its schema: the first makes the tables, and the rest follow. */
function app(...later: (readonly string[])[]): { schema: Partial<Schema> } {
  const migrations = [NOTES_SCHEMA.create, ...later].map((statements, index) => ({
    name: `${index + 1}.sql`,
    version: String(index + 1),
    checksum: statements.join(),
    statements,
  }));
  return { schema: { create: [], migrations } };
}

async function fillFirstVersion(trial: Trial): Promise<void> {
  const db = await trial.open(app());
  await db.notes.add(1);
  await db.notes.tag(1);
  await db.close();
}

const ADD_COLUMN = 'ALTER TABLE note ADD COLUMN stars INTEGER DEFAULT 3';

export const migrationChecks: Record<string, Check> = {
  async 'upgrades a database, and then refuses the older app'(trial) {
    if (!trial.persistent) return 'skipped';
    await fillFirstVersion(trial);
    const db = await trial.open(app([ADD_COLUMN]));
    expectEqual(await rawRows(db, 'SELECT id, stars FROM note'), [[1, 3]]);
    await db.close();
    await expectFailure(trial.open(app()), { kind: 'newer-database' });
    return 'passed';
  },

  async 'keeps nothing of an upgrade that fails'(trial) {
    if (!trial.persistent) return 'skipped';
    await fillFirstVersion(trial);
    const failing = app(['DELETE FROM tag', ADD_COLUMN], ['DELETE FROM absent']);
    await expectFailure(trial.open(failing), { kind: 'migration-failed' });
    const db = await trial.open(app([ADD_COLUMN]));
    expectEqual(await db.notes.tagged().all(), [1]);
    return 'passed';
  },

  async 'keeps child rows through a rebuild, and enforces their keys after it'(trial) {
    if (!trial.persistent) return 'skipped';
    await fillFirstVersion(trial);
    if (trial.driver.dialect !== 'sqlite') return 'skipped';
    const { notes } = await trial.open(
      app([
        'CREATE TABLE next (id INTEGER PRIMARY KEY, title TEXT)',
        'INSERT INTO next SELECT id, title FROM note',
        'DROP TABLE note',
        'ALTER TABLE next RENAME TO note',
      ]),
    );
    expectEqual(await notes.tagged().all(), [1]);
    await expectFailure(notes.tag(2), { kind: 'foreign-key' });
    return 'passed';
  },

  async 'migrates once when several clients open at once'(trial) {
    if (!trial.shared) return 'skipped';
    const seeded = app(["INSERT INTO note SELECT count(*) + 1, 'n' || count(*) FROM note"]);
    const clients = await Promise.all([1, 2, 3].map(() => trial.open(seeded)));
    for (const { notes } of clients) expectEqual(await notes.ids().all(), [1]);
    return 'passed';
  },
};
