import { dialectOf } from '../dialect.js';
import { installComponent, installedVersion, lockSchema, query } from '../install-component.js';
import type { Schema } from '../schema.js';
import type { Component, Session } from '../session.js';
import { assertSchemaMigrated, hasAllDeclared, readStructure } from './check-schema.js';
import {
  HISTORY,
  isRecordCurrent,
  pendingRepeatable,
  readHistory,
  writeHistory,
  type History,
} from './history.js';
import { assertKnownHistory, isNewDatabase, pendingMigrations } from './pending-migrations.js';
import { CONCURRENTLY, runInStages } from './postgres-stages.js';
import { runScripts } from './run-scripts.js';
import { DatabaseError } from '../database-error.js';
import { assertStatementsCompile, type NamedSql } from './check-statements.js';
import { hasAnyDeclaredTable, hasChangesSince, readFingerprints } from './fingerprints.js';

export interface MigrateOptions {
  /**
   * `false` when another tool owns the schema. Opening then creates and writes nothing, and fails
   * only if one of the app's statements could not run.
   * @defaultValue that of `sql.migrate`
   */
  readonly migrate?: boolean | undefined;
  /**
   * For a database that has your tables but no record of migrations, by Tenon or another tool:
   * the number of the last one that it has run, or 0 for none. Any other database ignores it.
   */
  readonly baseline?: number | string | undefined;
  /** Tenon's own tables, which `createApp` has created together with yours. */
  readonly components?: readonly Component[];
}

/**
 * Makes the database ready for the app's statements. Returns whether Tenon manages its schema, and
 * so may change its settings too.
 */
export async function prepareSchema(
  root: Session,
  schema: Schema,
  options: MigrateOptions,
  statements: () => readonly NamedSql[],
): Promise<boolean> {
  if (schema.migrate === false && options.migrate) {
    throw new TypeError(
      'This code was generated with `sql.migrate: false`, so it has no schema to create.',
    );
  }
  const { enforceForeignKeys } = dialectOf(root);
  if (enforceForeignKeys) await query(root, enforceForeignKeys(schema.foreignKeys));
  if ((options.migrate ?? schema.migrate) !== false) {
    const progress = { onlyRecords: !schema.migrations?.length };
    try {
      await migrate(root, schema, options, progress);
      return true;
    } catch (error) {
      // Tenon can do without its record of a database that needs no change.
      if (!progress.onlyRecords || !isDenied(error)) throw error;
    }
  }
  await assertStatementsCompile(root, statements());
  for (const component of options.components ?? []) await installComponent(root, component);
  return false;
}

/** Whether the role, or the file, allows no such write. */
function isDenied(error: unknown): boolean {
  if (!(error instanceof DatabaseError) || error.kind !== 'statement') return false;
  const { code } = Object(error.cause) as { code?: unknown };
  return code === '42501' || code === '25006' || error.message.includes('readonly database');
}

/** Creates, adopts or upgrades a database. One that is current is only read. */
async function migrate(
  root: Session,
  schema: Schema,
  options: MigrateOptions,
  progress: { onlyRecords: boolean },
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

  if (!(await root.transaction(outdatedHistory, { readOnly: true }))) return;
  if (migratesInStages) await runInStages(root, schema, options.baseline);
  await root.transaction(
    async (session) => {
      await lockSchema(session);
      // Another process may have done the work while this one waited for the lock.
      const history = await outdatedHistory(session);
      if (!history) return;
      progress.onlyRecords = !(await upgrade(session, schema, history, options));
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

/** Returns whether it ran anything. */
async function upgrade(
  session: Session,
  schema: Schema,
  history: History,
  { baseline }: MigrateOptions,
): Promise<boolean> {
  const { create, seeds = [], migrations = [] } = schema;
  const objects = await readFingerprints(session, schema);
  if (isNewDatabase(history, schema) && !(objects && hasAnyDeclaredTable(schema, objects))) {
    // No one waits for the tables of a new database, and a transaction refuses CONCURRENTLY.
    const statements = create.map((sql) => sql.replace(CONCURRENTLY, '$1'));
    const build =
      create.length > 0
        ? [{ name: 'The schema', statements }]
        : [...migrations, ...(schema.repeatable ?? [])];
    await runScripts(session, schema, [...build, { name: 'A seed', statements: seeds }]);
    return true;
  }
  const before = await readStructure(session);
  const hasDeclared = objects
    ? hasChangesSince(history.declared ?? [], schema, objects)
    : hasAllDeclared(create, before);
  const pending = [
    ...pendingMigrations(history, schema, hasDeclared, baseline),
    ...pendingRepeatable(history, schema),
  ];
  if (pending.length > 0) await runScripts(session, schema, pending);
  // Another tool has already made the changes.
  else if (objects && hasDeclared) return false;
  assertSchemaMigrated({
    declared: create,
    declaredBefore: history.declared ?? [],
    before,
    after: await readStructure(session),
    migrated: pending.length > 0,
  });
  return pending.length > 0;
}
