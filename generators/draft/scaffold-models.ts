import { posix } from 'node:path';
import type { SqlOptions } from '../config/sql-config.js';
import { errorAt, isError } from '../diagnostics/diagnostic.js';
import { code, data, property } from '../emit/printer/index.js';
import { layOut } from '../emit/printer/layout.js';
import { tableName, type DatabaseIr, type Table } from '../ir/database.js';
import { caseless } from '../ir/names.js';
import { singular } from './guess/nouns.js';
import type { StageContext } from '../ir/stage-context.js';
import { loadDatabase } from '../sql/index.js';
import { migrationText, nextSlot } from '../sql/migrations/next-file.js';
import { withLastSemicolon } from './edit/sql-editor.js';
import { draftColumns, type DraftSource, type DraftTable } from './guess/draft-columns.js';
import { createTable, usualStatements, type TableOutline } from './guess/draft-statements.js';
import {
  appended,
  openFile,
  sqlPatterns,
  type Draft,
  type Edit,
  type Scaffolding,
} from './edit/draft.js';
import { findSource, loadApis } from './guess/find-source.js';
import { snakeCase, sqlName } from './guess/sql-name.js';

/** Tables and statements for these models; without names, for each model that has no table. */
export async function scaffoldModels(
  names: readonly string[] | undefined,
  scaffolding: Scaffolding,
): Promise<Draft> {
  const { options, context, out } = scaffolding;
  const { sql } = options;
  const stored = Object.entries(options.app?.models ?? {}).filter(([, { type }]) => !type);
  if (sql === undefined || (names ?? stored).length === 0) return { edits: [], advice: [] };
  const database = await loadExisting(sql, context);
  const wanted =
    names ??
    stored.filter(([name, { table }]) => !findTable(table ?? name, database)).map(([name]) => name);
  const apis = wanted.length > 0 ? await loadApis(scaffolding) : [];
  const sources = new Map(
    wanted
      .flatMap((name) => findSource(name, apis, scaffolding) ?? [])
      .map((one) => [one.name, one]),
  );

  // If migrations define the schema, a CREATE among the statements would replace them as its
  // source.
  const lastMigration = database?.setup.some(({ kind }) => kind === 'schema')
    ? undefined
    : database?.migrations.at(-1);
  const edits: Edit[] = [];
  const advice: string[] = [];
  const migrated = new Map<string, string>();
  for (const source of sources.values()) {
    const draft = draftColumns(source, sql);
    const table =
      findTable(source.options?.table ?? source.name, database) ??
      (source.options ? undefined : findTable(source.name, database, singular));
    const name = table ? tableName(table) : (source.options?.table ?? snakeCase(source.name));
    const outline = table
      ? outlineOf(table, sql)
      : {
          name: sqlName(name, sql.dialect),
          columns: draft.columns.map((column) => column.name),
          key: draft.key,
        };
    if (outline.columns.length === 0) {
      context.report(
        errorAt('scaffold/not-stored', `\`${source.from}\` has no field that a column can hold.`, {
          config: [],
        }),
      );
      continue;
    }
    const create = table ? undefined : createTable(outline.name, draft, sql.dialect);
    if (create && lastMigration) migrated.set(name, create);
    const edit = addStatements(
      out ?? statementFile(name, database, scaffolding),
      outline,
      lastMigration ? undefined : create,
      database,
      scaffolding,
    );
    if (edit) edits.push(edit);
    advice.push(...adviceFor(source, draft, table));
    if (create && !lastMigration && database)
      advice.push(
        `If databases of this app exist, run \`tenon migrate new add_${snakeCase(name)}\`.`,
      );
  }
  if (lastMigration && migrated.size > 0) {
    const { path, format } = nextSlot(
      `create ${[...migrated.keys()].join(' ')}`,
      lastMigration,
      new Date(),
    );
    const after = migrationText(
      [...migrated.values()].map((create) => ({ statements: [create] })),
      format,
    );
    edits.unshift({ path, before: undefined, after, added: ['CREATE TABLE'] });
  }
  return { edits, advice };
}

/** A glob may match nothing here, because this command may be writing the first file. */
export function loadExisting(
  sql: SqlOptions,
  context: StageContext,
): Promise<DatabaseIr | undefined> {
  return loadDatabase(sql, {
    ...context,
    readAll: ({ patterns }) => context.readAll({ patterns }),
    report: (diagnostic) => isError(diagnostic) && context.report(diagnostic),
  });
}

function findTable(
  name: string,
  database: DatabaseIr | undefined,
  spell: (name: string) => string = String,
): Table | undefined {
  return database?.tables.find(
    (table) => spell(caseless(tableName(table))) === spell(caseless(name)),
  );
}

function outlineOf(
  { schema, name, columns, primaryKey }: Table,
  { dialect }: SqlOptions,
): TableOutline {
  return {
    name: [...(schema ? [schema] : []), name].map((part) => sqlName(part, dialect)).join('.'),
    columns: columns.filter(({ generated }) => !generated).map((column) => column.name),
    key: primaryKey,
  };
}

/** The file that is named after the table, or a new one beside the others. */
export function statementFile(
  table: string,
  database: DatabaseIr | undefined,
  { options, context }: Pick<Scaffolding, 'options' | 'context'>,
): string {
  const patterns = sqlPatterns(options);
  const migrations = database?.migrations.map(({ path }) => path) ?? [];
  const paths = context.find(patterns).filter((path) => !migrations.includes(path));
  const stemOf = (path: string): string =>
    singular(caseless(posix.basename(path).replace(/\.\w+$/, '')));
  const namesake = paths.find((path) => stemOf(path) === singular(caseless(table)));
  const beside =
    database?.queryFiles[0]?.path ?? patterns.find((pattern) => !pattern.startsWith('!')) ?? '';
  const folder = posix.dirname(database?.queryFiles[0] ? beside : beside.replace(/[*{[?].*/s, '_'));
  return (
    namesake ?? posix.join(folder, `${snakeCase(table)}${beside.endsWith('.sq') ? '.sq' : '.sql'}`)
  );
}

function addStatements(
  path: string,
  outline: TableOutline,
  create: string | undefined,
  database: DatabaseIr | undefined,
  { options, context }: Scaffolding,
): Edit | undefined {
  const dialect = options.sql?.dialect ?? 'sqlite';
  const file = openFile(path, context);
  if (file === undefined) return undefined;
  const { text = '' } = file;
  const known =
    database?.queryFiles.find((one) => one.path === path)?.queries.map(({ method }) => method) ??
    [];
  const isWritten = (label: string): boolean =>
    new RegExp(`^(--\\s*name:\\s*${label}\\b|${label}:)`, 'im').test(text);
  const missing = usualStatements(outline, dialect).filter(
    ([label]) => !known.includes(label) && !isWritten(label),
  );
  const blocks = [
    ...(create ? [`${create};\n`] : []),
    ...missing.map(
      ([label, sql]) => `${path.endsWith('.sq') ? `${label}:` : `-- name: ${label}`}\n${sql};\n`,
    ),
  ];
  const closed = blocks.length > 0 ? withLastSemicolon(text, dialect) : text;
  const added = [...(create ? ['CREATE TABLE'] : []), ...missing.map(([label]) => label)];
  return { path: file.path, before: file.text, after: appended(closed, blocks.join('\n')), added };
}

function adviceFor(
  source: DraftSource & { readonly from: string },
  draft: DraftTable,
  table: Table | undefined,
): string[] {
  const lacking = table
    ? draft.columns.filter(({ name }) =>
        table.columns.every((one) => caseless(one.name) !== caseless(name)),
      )
    : [];
  const doubtful = table
    ? []
    : draft.columns.filter(({ name, nullable }) => nullable && draft.key.includes(name));
  const fields = Object.fromEntries(doubtful.map(({ name }) => [name, { required: true }]));
  const model = {
    from: source.from,
    table:
      table && caseless(tableName(table)) !== caseless(source.name) ? tableName(table) : undefined,
    fields: doubtful.length > 0 ? fields : undefined,
  };
  const shown = (key: string, value: unknown): string =>
    layOut(code`${property(key, data(value))},`, () => '');
  return [
    !source.options && `Add to \`models\` in the config: ${shown(source.name, model)}`,
    source.options &&
      doubtful.length > 0 &&
      `The API may leave out the key. Add to the model \`${source.name}\`: ${shown('fields', fields)}`,
    !table &&
      draft.key.length === 0 &&
      `\`${source.from}\` has no id. Give its table a primary key before a repository stores it.`,
    lacking.length > 0 &&
      `The table of \`${source.name}\` was left as it is. It has no column for: ${lacking.map(({ name, type }) => `${name} ${type}`).join(', ')}.`,
  ].filter((line) => typeof line === 'string');
}
