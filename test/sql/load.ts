import { sqlSchema, type SqlConfig } from '../../generators/config/sql-config.js';
import type { Diagnostic } from '../../generators/diagnostics/diagnostic.js';
import type { Query, TypedValue, ValueType } from '../../generators/ir/database.js';
import { isPropertyName } from '../../generators/ir/names.js';
import type { StageContext } from '../../generators/ir/stage-context.js';
import { loadDatabase } from '../../generators/sql/index.js';

/** Runs the SQL front end on texts in memory. One text is the file `sql/queries.sql`. */
export async function load(
  sources: string | Record<string, string>,
  config: SqlConfig = {},
  memo: StageContext['memo'] = (_key, _dependsOn, compute) => compute(),
) {
  const texts = typeof sources === 'string' ? { 'sql/queries.sql': sources } : sources;
  const files = Object.entries(texts).map(([path, text]) => ({ path, text }));
  const diagnostics: Diagnostic[] = [];
  const database = await loadDatabase(sqlSchema.parse(config), {
    root: '/',
    read: (path) => files.find((file) => file.path === path),
    find: () => Object.keys(texts).filter((path) => /migrations\/|\.sqm$/.test(path)),
    peek: () => undefined,
    readAll: () => files,
    report: (diagnostic) => void diagnostics.push(diagnostic),
    memo,
  });
  const queries = database?.queryFiles.flatMap((file) => file.queries) ?? [];
  /** Each as `code line:column`. */
  const problems = diagnostics.map(({ code, at }) =>
    'line' in at ? `${code} ${at.line}:${at.column}` : `${code} ${at.config.join('.')}`,
  );
  const query = (method: string) => {
    const found = queries.find((one) => one.method === method);
    if (found) return found;
    throw new Error(`No ${method}: ${diagnostics.map(({ message }) => message).join(' ')}`);
  };
  return { database, diagnostics, problems, queries, query };
}

export function typeText(type: ValueType): string {
  switch (type.kind) {
    case 'literals':
      return type.values
        .map((value) => (typeof value === 'string' ? `'${value}'` : value))
        .join(' | ');
    case 'union':
      return type.members.map(typeText).join(' | ');
    case 'custom':
      return type.adapter.name;
    case 'array':
      return `${typeText(type.item)}[]`;
    case 'bytes':
      return 'Uint8Array';
    case 'date':
      return 'Date';
    case 'json':
      return 'Json';
    default:
      return type.kind;
  }
}

function objectText(fields: readonly (TypedValue & { key: string; list?: boolean })[]) {
  const texts = fields.map(({ key, type, nullable, list }) => {
    const value = [typeText(type), nullable ? 'null' : ''].filter(Boolean).join(' | ');
    const item = value.includes('|') ? `(${value})` : value;
    return `${isPropertyName(key) ? key : `'${key}'`}: ${list ? `readonly ${item}[]` : value}`;
  });
  return texts.length === 0 ? undefined : `{ ${texts.join('; ')} }`;
}

/** A query's types, written as the case files write them. */
export function typesOf({ parameters, columns }: Query) {
  return { params: objectText(parameters), row: objectText(columns) };
}
