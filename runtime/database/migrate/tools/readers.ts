import { query } from '../../install-component.js';
import { refusal } from '../refusal.js';
import { compareVersions, plainVersion } from '../versions.js';
import { digitsOf, isTrue, versionsWhere, type Row, type ToolReader } from './tool-record.js';

function unfinished(tool: string, migration: unknown, fix: string): Error {
  const message = `${tool} left this database dirty at version ${String(migration)}. Fix it, then run \`${fix}\`.`;
  return refusal('unknown-version', message);
}

const goose: ToolReader = ({ session, table, rows }) => {
  // A version's last row counts, as old releases of goose added a row to undo one.
  const ordered = [...rows].sort((left, right) => Number(left['id']) - Number(right['id']));
  const applied = new Map(
    ordered.map((row) => [plainVersion(row['version_id']), isTrue(row['is_applied'])]),
  );
  return {
    versions: [...applied.keys()].filter((version) => applied.get(version) && version !== '0'),
    isComplete: true,
    add: ({ version }) =>
      query(session, `INSERT INTO ${table} (version_id, is_applied) VALUES (${version}, TRUE)`),
  };
};

/** dbmate and Rails keep a row for each version. golang-migrate keeps only the latest. */
const schemaMigrations: ToolReader = (found) => {
  const { session, table, rows, migrations, recorded } = found;
  const versions = rows.map((row) => plainVersion(row['version']));
  const [latest] = versions;
  if (latest === undefined || !versions.every((version) => /^\d+$/.test(version))) return undefined;
  if (!rows.some((row) => 'dirty' in row)) {
    const sql = `INSERT INTO ${table} (version) VALUES (?)`;
    return { versions, isComplete: true, add: ({ name }) => query(session, sql, digitsOf(name)) };
  }
  if (rows.some((row) => isTrue(row['dirty'])))
    throw unfinished('golang-migrate', latest, 'migrate force');
  // It only goes forward, so it never ran a file that was merged in behind one that Tenon knows of.
  const earlier = versionsWhere(
    migrations,
    ({ version }) =>
      compareVersions(version, latest) < 0 &&
      recorded.every((known) => compareVersions(version, known) > 0),
  );
  return {
    versions: [...earlier, latest],
    isComplete: true,
    add: ({ version }) =>
      query(session, `UPDATE ${table} SET version = ${version} WHERE version < ${version}`),
  };
};

const prisma: ToolReader = ({ session, table, rows, migrations }) => {
  const kept = rows.filter((row) => row['rolled_back_at'] === null);
  const failed = kept.find((row) => row['finished_at'] === null);
  if (failed) throw unfinished('Prisma', failed['migration_name'], 'prisma migrate resolve');
  const names = new Set(kept.map((row) => row['migration_name']));
  return {
    versions: versionsWhere(migrations, ({ name }) => names.has(name)),
    add: ({ name, checksum, toolChecksum = checksum }) =>
      query(
        session,
        `INSERT INTO ${table} (id, checksum, migration_name, finished_at, applied_steps_count) VALUES (?, ?, ?, CURRENT_TIMESTAMP, 1)`,
        `tenon-${digitsOf(name)}`,
        toolChecksum,
        name,
      ),
  };
};

const drizzle: ToolReader = ({ session, table, rows, migrations }) => ({
  versions: versionsWhere(migrations, ({ name, toolChecksum, toolTimestamp }, index) =>
    // Without Drizzle's journal, only the number of rows says how far it has come.
    toolChecksum === undefined
      ? index < rows.length
      : rows.some((row) =>
          toolTimestamp === undefined
            ? row['name'] === name || row['hash'] === toolChecksum
            : Number(row['created_at']) === toolTimestamp,
        ),
  ),
  async add({ toolChecksum, toolTimestamp }) {
    if (toolTimestamp === undefined) return;
    const sql = `INSERT INTO ${table} (hash, created_at) VALUES (?, ?)`;
    await query(session, sql, toolChecksum, toolTimestamp);
  },
});

const flyway: ToolReader = ({ session, table, rows, migrations }) => {
  const rank = (row: Row): number => Number(row['installed_rank']);
  const applied = new Set<string>();
  const repeated = new Map<unknown, string>();
  for (const row of [...rows].sort((left, right) => rank(left) - rank(right))) {
    if (row['version'] === null && isTrue(row['success']))
      repeated.set(String(row['script']).replace(/.*\//, ''), String(row['checksum']));
    if (row['version'] === null) continue;
    const [version, type] = [plainVersion(row['version']), String(row['type'])];
    if (!isTrue(row['success'])) throw unfinished('Flyway', version, 'flyway repair');
    if (type.startsWith('UNDO')) applied.delete(version);
    else applied.add(version);
    if (!type.includes('BASELINE')) continue;
    for (const one of migrations)
      if (compareVersions(one.version, version) < 0) applied.add(one.version);
  }
  return {
    versions: versionsWhere(migrations, ({ version }) => applied.has(version)),
    repeated,
    add({ name, version, toolChecksum }) {
      const [, written = version, title = ''] = /^V(.*?)__(.*)\.sql$/i.exec(name) ?? [];
      return query(
        session,
        `INSERT INTO ${table} (installed_rank, version, description, type, script, checksum, installed_by, execution_time, success) VALUES ((SELECT coalesce(max(installed_rank), 0) + 1 FROM ${table}), ?, ?, 'SQL', ?, ?, 'tenon', 0, TRUE)`,
        written.replaceAll('_', '.'),
        title.replaceAll('_', ' '),
        name,
        toolChecksum === undefined ? null : Number(toolChecksum),
      );
    },
  };
};

/** A table with a row for each migration, whose `column` starts with the migration's number. */
function listing(column: string, written?: (name: string) => string): ToolReader {
  return ({ session, table, rows, migrations }) => {
    const failed = rows.find((row) => 'success' in row && !isTrue(row['success']));
    if (failed) throw unfinished('Another tool', failed[column], 'its migrations');
    const applied = new Set(rows.map((row) => plainVersion(digitsOf(row[column]))));
    return {
      versions: versionsWhere(migrations, ({ version }) => applied.has(version)),
      ...(written && {
        add: ({ name }) =>
          query(session, `INSERT INTO ${table} (${column}) VALUES (?)`, written(name)),
      }),
    };
  };
}

/** Each tool's reader, by the table that it keeps. */
export const READERS: Readonly<Record<string, ToolReader>> = {
  goose_db_version: goose,
  schema_migrations: schemaMigrations,
  _prisma_migrations: prisma,
  __drizzle_migrations: drizzle,
  'drizzle.__drizzle_migrations': drizzle,
  flyway_schema_history: flyway,
  'supabase_migrations.schema_migrations': listing('version', digitsOf),
  __diesel_schema_migrations: listing('version', digitsOf),
  _sqlx_migrations: listing('version'),
  gorp_migrations: listing('id'),
  pgmigrations: listing('name'),
  atlas_schema_revisions: listing('version'),
  'atlas_schema_revisions.atlas_schema_revisions': listing('version'),
};
