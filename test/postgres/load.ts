import { sqlSchema, type SqlConfig } from '../../generators/config/sql-config.js';
import type { Diagnostic } from '../../generators/diagnostics/diagnostic.js';
import type { Query, TypedValue } from '../../generators/ir/database.js';
import type { StageContext } from '../../generators/ir/stage-context.js';
import { loadDatabase } from '../../generators/sql/index.js';
import { typeText } from '../sql/load.js';
import { emptyDataCache } from './empty-data.js';

/** Runs the SQL front end for PostgreSQL on texts in memory. */
export async function load(
  texts: Record<string, string>,
  config: SqlConfig = {},
  cache = emptyDataCache,
  memo: StageContext['memo'] = (_key, _dependsOn, compute) => compute(),
) {
  const files = Object.entries(texts).map(([path, text]) => ({ path, text }));
  const diagnostics: Diagnostic[] = [];
  const database = await loadDatabase(sqlSchema.parse({ dialect: 'postgres', ...config }), {
    root: process.cwd(),
    cache,
    read: (path) => files.find((file) => file.path === path),
    find: () => Object.keys(texts).filter((path) => path.includes('migrations/')),
    peek: () => undefined,
    readAll: () => files,
    report: (diagnostic) => void diagnostics.push(diagnostic),
    memo,
  });
  return {
    database,
    diagnostics,
    queries: database?.queryFiles.flatMap((file) => file.queries) ?? [],
  };
}

function valueText({ type, nullable }: TypedValue): string {
  if (type.kind !== 'array')
    return [typeText(type), nullable && 'null'].filter(Boolean).join(' | ');
  const item = valueText({ type: type.item, nullable: type.nullableItems });
  return `${item.includes('|') ? `(${item})` : item}[]${nullable ? ' | null' : ''}`;
}

export function signature({ parameters, columns }: Query) {
  const list = (fields) => fields.map((field) => `${field.key}: ${valueText(field)}`).join(', ');
  return `(${list(parameters)}) => ${list(columns) || 'void'}`;
}
