import type { AppOptions } from '../../config/app-config.js';
import { isError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { closestName } from '../../diagnostics/did-you-mean.js';
import { tableName, type DatabaseIr, type Table } from '../../ir/database.js';
import { caseless } from '../../ir/names.js';
import type { Place } from '../../ir/source.js';

const MISSING_IN_SQL = ['link/unknown-column', 'link/unknown-table'];

/**
 * Makes an error between a model and its table name both. A terminal needs only one of them, but in
 * an editor the one that was just edited is the one in view.
 */
export function withMapperPlaces(
  diagnostic: Diagnostic,
  app: AppOptions | undefined,
  database: DatabaseIr | undefined,
): Diagnostic {
  const { code, at, related = [] } = diagnostic;
  if (!code.startsWith('link/') || !isError(diagnostic) || !app || !database) return diagnostic;
  const places = [at, ...related.map((other) => other.at)];
  const added = Object.entries(app.models).flatMap(([name, model]): typeof related => {
    const table = model.type ? undefined : tableCalled(model.table ?? name, database.tables);
    if (table === undefined) return [];
    const own = [table, ...table.columns].map((part) => part.at);
    const hasTable = places.some((place) => own.some((other) => isSame(place, other)));
    if (hasTable && !places.some((place) => 'config' in place)) {
      return [{ message: 'The model.', at: { config: ['models', name], onKey: true } }];
    }
    const isAtModel = 'config' in at && at.config[0] === 'models' && at.config[1] === name;
    return isAtModel && !hasTable && MISSING_IN_SQL.includes(code)
      ? [{ message: 'The table.', at: table.at }]
      : [];
  });
  return added.length === 0 ? diagnostic : { ...diagnostic, related: [...related, ...added] };
}

/** A table that was just renamed is still found, while its name is close. */
function tableCalled(name: string, tables: readonly Table[]): Table | undefined {
  return (
    tables.find((table) => caseless(tableName(table)) === caseless(name)) ??
    tables.find((table) => tableName(table) === closestName(name, tables.map(tableName)))
  );
}

function isSame(a: Place, b: Place): boolean {
  return (
    'path' in a && 'path' in b && a.path === b.path && a.line === b.line && a.column === b.column
  );
}
