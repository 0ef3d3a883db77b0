import { DEFAULT_MIGRATIONS, type SqlConfig } from '../../config/sql-config.js';
import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../../ir/database.js';
import type { SourceFile } from '../../ir/source.js';
import { loadDatabase } from '../../sql/index.js';
import { identify, isDownFile } from '../../sql/migrations/migration-file.js';
import { globsFor } from './globs-for.js';
import { prune, type Pruned } from './prune.js';
import { startOf, type Trial, type Trials } from '../trials.js';

const LABEL = /^\s*--\s*name:|^[ \t]*[a-z]\w*\s*[:{][ \t]*$/im;
const DEFINITION = /^\s*CREATE\s/im;
const MIGRATION_MARKER = /^--\s*(\+goose|\+migrate|migrate:)/im;
const POSTGRES =
  /\b((big|small)?serial|timestamptz|jsonb|bytea|plpgsql|ilike|gen_random_uuid|with time zone|as identity|create (type|extension|schema))\b|\bnow\(\)|::[a-z]|\$\d/gi;
const SQLITE =
  /\b(autoincrement|without rowid|pragma|using fts\d|insert or|strftime|unixepoch)\b|\?/gi;

export interface ProposedSql {
  readonly config: SqlConfig;
  /** Absent when the SQL cannot be read yet, as when a package is missing. */
  readonly ir: DatabaseIr | undefined;
}

/** Proposes the SQL files that load, and detects their dialect. */
export async function proposeSql(
  found: readonly SourceFile[],
  trials: Trials,
): Promise<ProposedSql | undefined> {
  const all = oneDatabase(found, trials);
  const migrations = all.filter(isMigration).map(({ path }) => path);
  const files = all
    .filter((file) => !isMigration(file) && (LABEL.test(file.text) || DEFINITION.test(file.text)))
    .map(({ path }) => path);
  if (files.length + migrations.length === 0) return undefined;
  const count = (pattern: RegExp): number =>
    all.reduce(
      (sum, { text }) => sum + (text.replace(/--.*|'[^']*'/g, '').match(pattern)?.length ?? 0),
      0,
    );
  const isSqlDelight = all.some(({ path }) => path.endsWith('.sq'));
  const isPostgres = !isSqlDelight && count(POSTGRES) > count(SQLITE);

  const { context } = trials;
  const migrationGlobs = migrations.length > 0 ? globsFor(migrations, context) : undefined;
  const isTakenByDefault = context.find(DEFAULT_MIGRATIONS).length > 0;
  const configOf = (kept: readonly string[], base: SqlConfig): SqlConfig => ({
    ...(isPostgres && { dialect: 'postgres' }),
    ...(kept.length > 0 && { files: globsFor(kept, context, (path) => migrations.includes(path)) }),
    ...(migrationGlobs ? { migrations: migrationGlobs } : isTakenByDefault && { migrations: [] }),
    ...base,
  });
  const load = (config: SqlConfig): Promise<Trial<DatabaseIr>> =>
    trials.run({ sql: config }, async ({ sql }, within) => sql && loadDatabase(sql, within));

  // SQLDelight leaves foreign keys off, and some of its schemas only work so.
  const whole = await load(configOf(files, {}));
  const hasLooseKeys = [...whole.errors, ...whole.warnings].some(({ code }) =>
    code.includes('foreign-key'),
  );
  const base = isSqlDelight && hasLooseKeys ? { foreignKeys: false } : {};
  const pruned: Pruned<DatabaseIr> = await prune(files, (kept) => load(configOf(kept, base)));
  if (pruned.errors.length === 0 && pruned.value !== undefined) {
    for (const [path, cause] of pruned.dropped)
      trials.leaveOut(`\`${path}\``, cause, startOf(path));
    return { config: configOf(pruned.kept, base), ir: pruned.value };
  }
  // Leaving out a migration, or all of the SQL, would only hide the error, so it is reported.
  for (const { message, at, hint } of whole.errors) {
    const place = 'path' in at ? at : startOf(files[0] ?? migrations[0] ?? '');
    const lead = '`tenon generate` will fail until this is fixed.';
    context.report(warningAt('init/to-mend', `${lead} ${message}`, place, hint));
  }
  return { config: configOf(files, base), ir: undefined };
}

function isMigration({ path, text }: SourceFile): boolean {
  if (path.endsWith('.sq')) return false;
  if (path.endsWith('.sqm') || isDownFile(path) || /\.up\.sql$/i.test(path)) return true;
  if (identify(path) === undefined || LABEL.test(text)) return false;
  return /(^|\/)([^/]*migrat[^/]*|drizzle)\//i.test(path) || MIGRATION_MARKER.test(text);
}

/**
 * Picks one database. Each module of a SQLDelight build has its own, and the largest is taken to be
 * the app's.
 */
function oneDatabase(files: readonly SourceFile[], trials: Trials): readonly SourceFile[] {
  const modules = new Map<string, SourceFile[]>();
  for (const file of files) {
    const module = /^(.*\/)?src\/\w+\/sqldelight\//.exec(file.path)?.[0];
    if (module !== undefined) modules.set(module, [...(modules.get(module) ?? []), file]);
  }
  const [largest, ...others] = [...modules].sort((left, right) => right[1].length - left[1].length);
  for (const [folder, [first]] of others) {
    const at = startOf(first?.path ?? folder);
    const hint = 'Give it a config of its own, and name that with `--config`.';
    trials.leaveOut(
      `\`${folder}\``,
      errorAt('init/left-out', 'It is another database.', at, hint),
      at,
    );
  }
  return largest?.[1] ?? files;
}
