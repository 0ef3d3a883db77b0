import { dialectOf } from '../dialect.js';
import { installedVersion, query, tableNames } from '../install-component.js';
import type { Schema, SchemaMigration } from '../schema.js';
import type { Component, Session } from '../session.js';
import { readToolRecords } from './tools/read-tool-records.js';
import type { ToolRecord } from './tools/tool-record.js';

export const HISTORY: Component = {
  name: 'migrations',
  versions: [
    [
      'CREATE TABLE _tenon_migrations (version TEXT PRIMARY KEY, name TEXT NOT NULL, checksum TEXT NOT NULL)',
      'CREATE TABLE _tenon_schema (id INTEGER PRIMARY KEY, statements TEXT NOT NULL)',
    ],
  ],
};

export type Recorded = Pick<SchemaMigration, 'version' | 'name' | 'checksum'>;

/** What a database says of its own past. */
export interface History {
  readonly tables: readonly string[];
  readonly userVersion: number;
  /** The `create` of the app that last opened it. Absent when Tenon never has. */
  readonly declared: readonly string[] | undefined;
  readonly recorded: readonly Recorded[];
  readonly tools: readonly ToolRecord[];
  /** The checksum of each repeatable migration as it last ran. Its name stands as its version. */
  readonly repeated: ReadonlyMap<unknown, unknown>;
}

/** With no migrations yet, the first may still be a `.sqm` file. */
export function usesUserVersion(schema: Schema): boolean {
  const { migrations = [] } = schema;
  return dialectOf(schema).hasUserVersion && migrations.every(({ name }) => name.endsWith('.sqm'));
}

/** The `user_version` of a database that is up to date. */
export function currentUserVersion({ migrations = [] }: Schema): number {
  return Number(migrations.at(-1)?.version ?? 0) + 1;
}

export async function readHistory(session: Session, schema: Schema): Promise<History> {
  const { migrations = [] } = schema;
  const tables = await tableNames(session);
  const isManaged = (await installedVersion(session, HISTORY)) > 0;
  const read = async (when: boolean, sql: string): ReturnType<typeof query> =>
    when ? query(session, sql) : [];
  const all = await read(isManaged, 'SELECT version, name, checksum FROM _tenon_migrations');
  const rows = all.filter(([version]) => /^\d/.test(String(version)));
  // Release 0.1.0 recorded `V1.2__name.sql` as version 1.
  const dotted = new Map<unknown, string>(
    migrations.flatMap(({ name, version }) => (version.includes('.') ? [[name, version]] : [])),
  );
  const recorded = rows.map(
    ([version, name, checksum]) =>
      ({ version: dotted.get(name) ?? version, name, checksum }) as Recorded,
  );
  const [declared] = await read(isManaged, 'SELECT statements FROM _tenon_schema');
  const [userVersion] = await read(usesUserVersion(schema), 'PRAGMA user_version');
  const hasTool = migrations.length > 0 && !usesUserVersion(schema);
  return {
    tables,
    userVersion: Number(userVersion?.[0] ?? 0),
    declared: declared && (JSON.parse(String(declared[0])) as string[]),
    repeated: new Map(all.map(([version, , checksum]) => [version, checksum])),
    recorded,
    tools: hasTool
      ? await readToolRecords(tables, {
          session,
          migrations,
          recorded: recorded.map(({ version }) => version),
        })
      : [],
  };
}

export function isRecordCurrent(history: History, schema: Schema): boolean {
  return (
    JSON.stringify(history.declared) === JSON.stringify(schema.create) &&
    unrecorded(history, schema).length === 0 &&
    changedRepeatable(history, schema).length === 0 &&
    (!usesUserVersion(schema) || history.userVersion === currentUserVersion(schema))
  );
}

export async function writeHistory(
  session: Session,
  history: History,
  schema: Schema,
): Promise<void> {
  for (const migration of unrecorded(history, schema)) {
    const { version, name, checksum } = migration;
    await query(session, 'INSERT INTO _tenon_migrations VALUES (?, ?, ?)', version, name, checksum);
    for (const tool of history.tools)
      if (!tool.versions.includes(version)) await tool.add?.(migration);
  }
  for (const { name, checksum } of changedRepeatable(history, schema)) {
    await query(session, 'DELETE FROM _tenon_migrations WHERE version = ?', name);
    await query(session, 'INSERT INTO _tenon_migrations VALUES (?, ?, ?)', name, name, checksum);
  }
  await query(session, 'DELETE FROM _tenon_schema');
  await query(session, 'INSERT INTO _tenon_schema VALUES (1, ?)', JSON.stringify(schema.create));
  if (usesUserVersion(schema)) {
    await query(session, `PRAGMA user_version = ${currentUserVersion(schema)}`);
  }
}

function unrecorded({ recorded }: History, { migrations = [] }: Schema): SchemaMigration[] {
  const versions = new Set(recorded.map(({ version }) => version));
  return migrations.filter(({ version }) => !versions.has(version));
}

function changedRepeatable({ repeated }: History, { repeatable = [] }: Schema): SchemaMigration[] {
  return repeatable.filter(({ name, checksum }) => repeated.get(name) !== checksum);
}

/** The repeatable migrations whose present text neither Tenon nor Flyway has run. */
export function pendingRepeatable(history: History, schema: Schema): SchemaMigration[] {
  return changedRepeatable(history, schema).filter(
    ({ name, toolChecksum }) =>
      !history.tools.some(
        ({ repeated }) => repeated?.has(name) && repeated.get(name) === toolChecksum,
      ),
  );
}
