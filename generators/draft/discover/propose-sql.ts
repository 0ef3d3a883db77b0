import type { Globs } from '../../config/options.js';
import type { StageContext } from '../../ir/stage-context.js';
import { ALL_DEFAULT_SQL, DEFAULT_MIGRATIONS, type SqlConfig } from '../../config/sql-config.js';
import { errorAt, warningAt } from '../../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../../ir/database.js';
import type { SourceFile } from '../../ir/source.js';
import { loadDatabase } from '../../sql/index.js';
import { identify, isDownFile } from '../../sql/migrations/migration-file.js';
import { globsFor } from './globs-for.js';
import { prune, type Pruned } from './prune.js';
import { startOf, type Trial, type Trials } from '../trials.js';
import { splitScript } from '../../sql/text/split-script.js';
import { findSchemaOwner, type SchemaOwner } from './schema-owner.js';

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
  const { context } = trials;
  const owner = findSchemaOwner(context);
  const all = oneDatabase(found, trials).filter(({ path }) => !owner?.ownFiles?.test(path));
  const migrations = all.filter((file) => isMigration(file, context)).map(({ path }) => path);
  // Beside another tool's migrations, a stray CREATE would take their place as the schema.
  const takesDefinitions = !owner || migrations.length === 0;
  const isWanted = (file: SourceFile): boolean =>
    hasLabels(file) || (takesDefinitions && DEFINITION.test(file.text));
  const files = all
    .filter((file) => !migrations.includes(file.path) && isWanted(file))
    .map(({ path }) => path);
  if (owner?.dump && !all.some(({ text }) => DEFINITION.test(text)))
    return awaitingDump(owner, owner.dump, context);
  if (files.length + migrations.length === 0) return undefined;
  const count = (pattern: RegExp): number =>
    all.reduce(
      (sum, { text }) => sum + (text.replace(/--.*|'[^']*'/g, '').match(pattern)?.length ?? 0),
      0,
    );
  const isSqlDelight = all.some(({ path }) => path.endsWith('.sq'));
  const { dialect: stated, ...ofOwner } = owner?.config ?? {};
  const isPostgres = stated
    ? stated === 'postgres'
    : !isSqlDelight && count(POSTGRES) > count(SQLITE);
  const filesOf = (kept: readonly string[]): Globs => {
    const globs = globsFor(kept, context, (path) => migrations.includes(path));
    // A project with only a dump has no statements yet, so this leaves a place for them.
    const hasOnlyDump =
      owner &&
      kept.length === 1 &&
      !all.some(hasLabels) &&
      context.find(ALL_DEFAULT_SQL).length === 0;
    return hasOnlyDump ? withStatements(kept[0] ?? '') : globs;
  };
  const migrationGlobs = migrations.length > 0 ? globsFor(migrations, context) : undefined;
  const isTakenByDefault = context.find(DEFAULT_MIGRATIONS).length > 0;
  const configOf = (kept: readonly string[], base: SqlConfig): SqlConfig => ({
    ...(isPostgres && { dialect: 'postgres' }),
    ...(kept.length > 0 && { files: filesOf(kept) }),
    ...(migrationGlobs ? { migrations: migrationGlobs } : isTakenByDefault && { migrations: [] }),
    ...ofOwner,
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

function withStatements(dump: string): string {
  return `{${dump},sql/**/*.sql}`;
}

/** Rails and Django write migrations in their own languages, so Tenon reads a dump of the schema. */
function awaitingDump(
  owner: SchemaOwner,
  dump: NonNullable<SchemaOwner['dump']>,
  context: StageContext,
): ProposedSql {
  const message = `\`tenon generate\` will fail until this is fixed. ${owner.name} owns this database, and its schema is not in \`${dump.path}\` yet.`;
  context.report(warningAt('init/to-mend', message, startOf(owner.path), dump.how));
  const { dialect, ...rest } = owner.config;
  return {
    config: {
      ...(dialect === 'postgres' && { dialect }),
      files: withStatements(dump.path),
      ...rest,
    },
    ir: undefined,
  };
}

/** The splitter decides, since a line of a comment or of a function's body may look like a label. */
function hasLabels(file: SourceFile): boolean {
  return (['sqlite', 'postgres'] as const).every(
    (dialect) => splitScript(file, dialect).queries.length > 0,
  );
}

function isMigration(file: SourceFile, context: StageContext): boolean {
  const { path, text } = file;
  if (path.endsWith('.sq')) return false;
  if (path.endsWith('.sqm') || isDownFile(path) || /\.up\.sql$/i.test(path)) return true;
  if (/(^|\/)R__[^/]*$/.test(path)) return true;
  if (identify(path) === undefined || hasLabels(file)) return false;
  if (
    /(^|\/)V\d[\d._]*__[^/]*$/.test(path) ||
    context.peek(path.replace(/[^/]*$/, 'meta/_journal.json'))
  )
    return true;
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
