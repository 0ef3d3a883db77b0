import { readFileSync, statSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { errorAt } from '../../diagnostics/diagnostic.js';
import type { MigrationsIr, MigrationStatement } from '../../ir/migrations.js';
import type { StageContext } from '../../ir/stage-context.js';
import { loadSqlite } from '../sqlite/engine.js';
import { plainStatements } from '../text/plain-statements.js';
import type { DialectName } from '../text/tokenize.js';
import { ownStatements, SCHEMA_QUERY } from '../sqlite/migrations/scratch-database.js';

/** A schema that a database had once, from which later migrations can be replayed. */
export interface Start {
  /** How messages name it. */
  readonly label: string;
  readonly statements: readonly MigrationStatement[];
  readonly pending: MigrationsIr;
}

/** `N.db` and `N.schema` files among the migrations: the schema just before migration N. */
export async function readSnapshots(
  patterns: readonly string[],
  migrations: MigrationsIr,
  context: StageContext,
  dialect: DialectName = 'sqlite',
): Promise<Start[]> {
  const beside = patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .map((pattern) => posix.join(posix.dirname(pattern), '*.{db,schema}'));
  const numbered = (beside.length > 0 ? context.find(beside) : [])
    .map((path) => ({ path, digits: /^(\d+)\.\w+$/.exec(posix.basename(path))?.[1] }))
    .flatMap(({ path, digits }) => (digits === undefined ? [] : { path, version: BigInt(digits) }))
    .sort((left, right) => Number(left.version - right.version));
  const starts: Start[] = [];
  for (const { path, version } of numbered) {
    const statements = await readSnapshot(path, context, dialect);
    const pending = migrations.filter((migration) => BigInt(migration.version) >= version);
    if (statements) starts.push({ label: posix.basename(path), statements, pending });
  }
  return starts;
}

async function readSnapshot(
  path: string,
  context: StageContext,
  dialect: DialectName,
): Promise<MigrationStatement[] | undefined> {
  const at = { path, line: 1, column: 1 };
  if (path.endsWith('.schema')) {
    const file = context.read(path, at);
    return file && plainStatements(file, dialect);
  }
  const place = { config: ['sql', 'migrations'] };
  try {
    return (await readDatabaseFile(resolve(context.root, path))).map((sql) => ({ sql, at }));
  } catch (error) {
    const reason = (error as Error).message.replace(/^.*result code \d+: /, '');
    context.report(
      errorAt('migration/bad-snapshot', `\`${path}\` cannot be read: ${reason}.`, place),
    );
    return undefined;
  }
}

/** Reads a copy in memory, so the file itself is never opened as a database. */
async function readDatabaseFile(file: string): Promise<string[]> {
  if (statSync(`${file}-wal`, { throwIfNoEntry: false })?.size) {
    throw new Error('part of it is in a -wal file, so close the app that has it open');
  }
  const bytes = new Uint8Array(readFileSync(file));
  // These header bytes ask for write-ahead logging, which a database in memory cannot do.
  bytes.fill(1, 18, 20);
  const { oo1, capi, wasm } = await loadSqlite();
  const copy = new oo1.DB(':memory:');
  try {
    const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE;
    const memory = wasm.allocFromTypedArray(bytes);
    capi.sqlite3_deserialize(copy, 'main', memory, bytes.length, bytes.length, flags);
    return ownStatements(copy.selectObjects(SCHEMA_QUERY));
  } finally {
    copy.close();
  }
}
