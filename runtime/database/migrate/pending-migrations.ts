import type { Schema, SchemaMigration } from '../schema.js';
import { currentUserVersion, usesUserVersion, type History } from './history.js';
import { refusal } from './refusal.js';
import { sqlWords } from './sql-words.js';
import { differences, structureOf } from './structure.js';
import { compareVersions } from './versions.js';

/** Refuses a database that has run a migration which this app lacks, or has in another form. */
export function assertKnownHistory(history: History, schema: Schema): void {
  const { migrations = [] } = schema;
  const known = new Map(migrations.map((migration) => [migration.version, migration]));
  const oldest = migrations[0]?.version ?? '-1';
  const toolVersions = history.tools.flatMap(({ versions }) =>
    versions.map((version) => ({ version, name: version })),
  );
  // Migrations older than any that the app has were deleted on purpose.
  const unknown = [...history.recorded, ...toolVersions].find(
    ({ version }) => !known.has(version) && compareVersions(version, oldest) > 0,
  );
  const latest = currentUserVersion(schema);
  if (unknown || history.userVersion > latest) {
    const sign = unknown
      ? `it has run migration ${unknown.name}, which this app does not have`
      : `its user_version is ${history.userVersion}, and this app's is ${latest}`;
    throw refusal(
      'newer-database',
      `This database is from a newer version of the app: ${sign}. Update the app.`,
    );
  }
  for (const { version, checksum } of history.recorded) {
    const now = known.get(version);
    if (!now || now.checksum === checksum || now.replaces?.includes(checksum)) continue;
    throw refusal(
      'edited-migration',
      `Migration ${now.name} was edited after it was applied to this database. Undo the edit and add a new migration; or, if the old text will do as well, add the line \`-- tenon:replaces ${checksum}\` to the file.`,
    );
  }
}

/** Whether nothing of the app's is in the database yet. It may hold tables of others. */
export function isNewDatabase(history: History, schema: Schema): boolean {
  const tables = history.tables.filter(
    (name) =>
      !/^(sqlite_|_tenon_|android_metadata$)/.test(name) && !schema.external?.includes(name),
  );
  if (history.declared || history.tools.some(({ versions }) => versions.length > 0)) return false;
  if (tables.length === 0 || history.userVersion > 0) return tables.length === 0;
  const statements = [...schema.create, ...(schema.migrations ?? []).flatMap((m) => m.statements)];
  const names = new Set(statements.flatMap(sqlWords).map(({ text }) => text));
  return !tables.some((name) => names.has(name.toLowerCase()));
}

/** The migrations that a database which is in use has yet to run. */
export function pendingMigrations(
  history: History,
  schema: Schema,
  hasDeclaredSchema: boolean,
  baseline: number | string | undefined,
): readonly SchemaMigration[] {
  const { declared, recorded, tools, userVersion } = history;
  const { migrations = [] } = schema;
  const after = (last: number | string): SchemaMigration[] =>
    migrations.filter(({ version }) => compareVersions(version, String(last)) > 0);
  const applied = new Set([
    ...recorded.map(({ version }) => version),
    ...tools.flatMap(({ versions }) => versions),
  ]);
  if (usesUserVersion(schema) && (declared || userVersion > 0)) {
    // A dump and restore keeps Tenon's record, and loses `user_version`.
    return after(Math.max(userVersion - 1, 0, ...[...applied].map(Number)));
  }
  if (applied.size > 0) {
    // A tool that took the database over may list only what it has run since.
    const isComplete = declared || tools.some((tool) => tool.isComplete);
    const candidates = isComplete || baseline === undefined ? migrations : after(baseline);
    return candidates.filter(({ version }) => !applied.has(version));
  }
  if (declared) return migrations.slice(builds(migrations[0], declared) ? 1 : 0);
  if (baseline !== undefined) return after(baseline);
  if (isPlainlyCurrent(schema, hasDeclaredSchema)) return [];
  throw refusal(
    'unknown-version',
    'This database has tables but no record of its migrations, so it is not known which to run. Pass the number of the last that it has run as `baseline` to `openDatabase`, or 0 for none.',
  );
}

/** A first migration often only restates the schema that databases were created with before it. */
function builds(migration: SchemaMigration | undefined, declared: readonly string[]): boolean {
  if (!migration || declared.length === 0) return false;
  const created = structureOf(migration.statements);
  return differences(created, structureOf(declared)).every(
    (key) => created.get(key)?.kind === 'statement' && key.startsWith('insert'),
  );
}

/** The declared schema proves that the last migration has run, unless that one only moves data. */
function isPlainlyCurrent({ migrations = [] }: Schema, hasDeclaredSchema: boolean): boolean {
  const last = migrations.at(-1);
  if (!last) return true;
  const adds = last.statements.some((sql) => /^\s*(create|alter\s[^]*\sadd)\s/i.test(sql));
  const drops = last.statements.some((sql) => /^\s*drop\s/i.test(sql));
  return adds && !drops && hasDeclaredSchema;
}
