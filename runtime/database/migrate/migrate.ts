import { dialectOf } from '../dialect.js';
import { installComponent, installedVersion, lockSchema, query } from '../install-component.js';
import type { Schema } from '../schema.js';
import type { Component, Session } from '../session.js';
import { assertSchemaMigrated, readStructure } from './check-schema.js';
import { HISTORY, isRecordCurrent, readHistory, writeHistory, type History } from './history.js';
import { assertKnownHistory, isNewDatabase, pendingMigrations } from './pending-migrations.js';
import { CONCURRENTLY, runInStages } from './postgres-stages.js';
import { runScripts } from './run-scripts.js';

export interface MigrateOptions {
  /**
   * For a database that has your tables but no record of migrations, by Tenon or another tool:
   * the number of the last one that it has run, or 0 for none. Any other database ignores it.
   */
  readonly baseline?: number | string | undefined;
  /** Tenon's own tables, which `createApp` has created together with yours. */
  readonly components?: readonly Component[];
}

/** Creates, adopts or upgrades a database in one transaction. One that is current is only read. */
export async function migrate(
  root: Session,
  schema: Schema,
  options: MigrateOptions,
): Promise<void> {
  const components = [HISTORY, ...(options.components ?? [])];
  const { enforceForeignKeys, migratesInStages } = dialectOf(root);

  async function outdatedHistory(session: Session): Promise<History | undefined> {
    const history = await readHistory(session, schema);
    assertKnownHistory(history, schema);
    let isCurrent = isRecordCurrent(history, schema);
    for (const component of components) {
      if ((await installedVersion(session, component)) < component.versions.length)
        isCurrent = false;
    }
    return isCurrent ? undefined : history;
  }

  if (enforceForeignKeys) await query(root, enforceForeignKeys(schema.foreignKeys));
  if (!(await root.transaction(outdatedHistory, { readOnly: true }))) return;
  if (migratesInStages) await runInStages(root, schema, options.baseline);
  await root.transaction(
    async (session) => {
      await lockSchema(session);
      // Another process may have done the work while this one waited for the lock.
      const history = await outdatedHistory(session);
      if (!history) return;
      await upgrade(session, schema, history, options);
      for (const component of components) await installComponent(session, component);
      await writeHistory(session, history, schema);
    },
    // With foreign keys on, dropping a table to rebuild it would delete its children's rows.
    enforceForeignKeys && {
      before: (session) => query(session, enforceForeignKeys(false)),
      after: enforceForeignKeys(schema.foreignKeys),
    },
  );
}

async function upgrade(
  session: Session,
  schema: Schema,
  history: History,
  { baseline }: MigrateOptions,
): Promise<void> {
  const { create, seeds = [], migrations = [] } = schema;
  if (isNewDatabase(history, schema)) {
    // No one waits for the tables of a new database, and a transaction refuses CONCURRENTLY.
    const statements = create.map((sql) => sql.replace(CONCURRENTLY, '$1'));
    const build = create.length > 0 ? [{ name: 'The schema', statements }] : migrations;
    return runScripts(session, schema, [...build, { name: 'A seed', statements: seeds }]);
  }
  const before = await readStructure(session);
  const pending = pendingMigrations(history, schema, before, baseline);
  if (pending.length > 0) await runScripts(session, schema, pending);
  assertSchemaMigrated({
    declared: create,
    declaredBefore: history.declared ?? [],
    before,
    after: await readStructure(session),
    migrated: pending.length > 0,
  });
}
