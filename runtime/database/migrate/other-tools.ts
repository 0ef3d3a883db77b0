import { query } from '../install-component.js';
import type { SchemaMigration } from '../schema.js';
import type { Session } from '../session.js';
import { refusal } from './refusal.js';

/** What goose, dbmate or golang-migrate has recorded in a database. */
export interface ToolRecord {
  readonly versions: readonly string[];
  /** Adds to the record, so that the tool will not run the migration again. */
  add(migration: SchemaMigration): Promise<unknown>;
}

export async function readToolRecord(
  session: Session,
  tables: readonly string[],
  migrations: readonly SchemaMigration[],
): Promise<ToolRecord | undefined> {
  if (tables.includes('goose_db_version')) return readGoose(session);
  if (!tables.includes('schema_migrations')) return undefined;
  const { columns, rows } = await session.execute({
    sql: 'SELECT * FROM schema_migrations',
    once: true,
  });
  const values = (column: string): unknown[] => rows.map((row) => row[columns.indexOf(column)]);
  const versions = values('version').map(plainVersion);
  const [latest] = versions;
  if (latest === undefined || !versions.every((version) => /^\d+$/.test(version))) return undefined;
  if (!columns.includes('dirty')) {
    // dbmate records the digits of the file's name, leading zeros and all.
    const sql = 'INSERT INTO schema_migrations (version) VALUES (?)';
    return { versions, add: ({ name }) => query(session, sql, /\d+/.exec(name)?.[0]) };
  }
  if (values('dirty').some(isTrue)) {
    throw refusal(
      'unknown-version',
      `golang-migrate left this database dirty at version ${latest}. Fix it, then run \`migrate force\`.`,
    );
  }
  const earlier = migrations.filter(({ version }) => BigInt(version) < BigInt(latest));
  return {
    versions: [...earlier.map(({ version }) => version), latest],
    add: ({ version }) =>
      query(
        session,
        `UPDATE schema_migrations SET version = ${version} WHERE version < ${version}`,
      ),
  };
}

async function readGoose(session: Session): Promise<ToolRecord> {
  const rows = await query(
    session,
    'SELECT version_id, is_applied FROM goose_db_version ORDER BY id',
  );
  // A version's last row counts, as old releases of goose added a row to undo one.
  const applied = new Map(rows.map(([version, flag]) => [plainVersion(version), isTrue(flag)]));
  return {
    versions: [...applied.keys()].filter((version) => applied.get(version) && version !== '0'),
    add: ({ version }) =>
      query(
        session,
        `INSERT INTO goose_db_version (version_id, is_applied) VALUES (${version}, TRUE)`,
      ),
  };
}

function plainVersion(value: unknown): string {
  return String(value).replace(/^0+(?=\d)/, '');
}

function isTrue(value: unknown): boolean {
  return /^(1|t|true)$/.test(String(value));
}
