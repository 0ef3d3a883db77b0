import { posix, resolve } from 'node:path';
import { errorAt } from '../../diagnostics/diagnostic.js';
import type { MigrationsIr, MigrationStatement } from '../../ir/migrations.js';
import type { StageContext } from '../../ir/stage-context.js';
import { plainStatements } from '../text/plain-statements.js';
import type { DialectName } from '../text/tokenize.js';
import type { ReplayStart } from './replay.js';
import { compareVersions } from '../../../runtime/database/migrate/versions.js';

/** `N.db` and `N.schema` files among the migrations: the schema just before migration N. */
export async function readSnapshots(
  patterns: readonly string[],
  migrations: MigrationsIr,
  context: StageContext,
  dialect: DialectName,
): Promise<ReplayStart[]> {
  const beside = patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .map((pattern) => posix.join(posix.dirname(pattern), '*.{db,schema}'));
  const numbered = (beside.length > 0 ? context.find(beside) : [])
    .map((path) => ({ path, digits: /^(\d+)\.\w+$/.exec(posix.basename(path))?.[1] }))
    .flatMap(({ path, digits }) => (digits === undefined ? [] : { path, version: BigInt(digits) }))
    .sort((left, right) => Number(left.version - right.version));
  const starts: ReplayStart[] = [];
  for (const { path, version } of numbered) {
    const statements = await readSnapshot(path, context, dialect);
    const pending = migrations.filter(
      (migration) => compareVersions(migration.version, String(version)) >= 0,
    );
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
  // A .db file is in SQLite's format, whatever the project's dialect is.
  const { readDatabaseFile } = await import('../sqlite/migrations/read-database-file.js');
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
