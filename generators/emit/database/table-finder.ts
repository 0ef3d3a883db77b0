import { tableName, type Query, type ResultColumn, type Table } from '../../ir/database.js';

/** The table or view whose whole row a query returns, if there is one. */
export type TableFinder = (query: Query) => Table | undefined;

export function tableFinder(tables: readonly Table[]): TableFinder {
  const bySignature = new Map<string, Table[]>();
  for (const table of tables) {
    const key = signature(table.columns);
    bySignature.set(key, [...(bySignature.get(key) ?? []), table]);
  }
  return ({ columns, embeds, reads, writes, statements }) => {
    if (embeds) return undefined;
    const alike = bySignature.get(signature(columns)) ?? [];
    const isNamed = ({ name }: Table): boolean => statements.some(({ sql }) => sql.includes(name));
    return (
      alike.find((table) => table.kind === 'view' && isNamed(table)) ??
      alike.find((table) => [...reads, ...writes].includes(tableName(table)))
    );
  };
}

function signature(columns: readonly ResultColumn[]): string {
  return JSON.stringify(columns.map(({ key, type, nullable }) => [key, type, nullable]));
}
