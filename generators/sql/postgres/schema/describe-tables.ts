import type { Column, Table } from '../../../ir/database.js';
import { compareText } from '../../../ir/names.js';
import { uniqueKeys } from '../../queries/row-keys.js';
import type { SchemaContext } from '../schema-context.js';
import type { Origins } from './schema-source.js';

/** The IR of every table and view of the user's. */
export function describeTables(
  { catalog, touched }: SchemaContext,
  origins: Origins,
  camelCase: boolean,
): Table[] {
  const sorted = [...catalog.relations].sort(([a], [b]) => compareText(a, b));
  return sorted.flatMap(([, relation]): Table[] => {
    const { schema, name, kind, keys } = relation;
    const declared = origins.table(relation);
    if (relation.internal || kind === 'composite' || declared === undefined) return [];
    const rowKeys = uniqueKeys(relation.columns, camelCase);
    const shapes = catalog.columns(relation);
    const columns = relation.columns.flatMap((column, index): Column[] => {
      const own = origins.column(relation, column);
      const value = shapes[index]?.value;
      const inherits = catalog.types
        .chain(column.type)
        .some((type) => type.kind && type.hasDefault);
      if (value === undefined) return [];
      return [
        {
          name: column.name,
          key: rowKeys[index] ?? column.name,
          type: value.type,
          nullable: value.nullable,
          declaredType: column.declaredType,
          wireType: catalog.types.chain(column.type).at(-1)?.name ?? column.type,
          hasDefault: column.default !== null || column.identity || inherits,
          generated: column.generated,
          ...description(column.comment ?? own?.description),
          at: own?.at ?? declared.at,
        },
      ];
    });
    return [
      {
        name,
        ...(schema !== 'public' && { schema }),
        kind: kind === 'table' || kind === 'foreign' ? 'table' : 'view',
        columns,
        primaryKey: keys.find(({ primary }) => primary)?.columns ?? [],
        uniqueKeys: keys.filter(({ primary }) => !primary).map((key) => key.columns),
        foreignKeys: relation.foreignKeys.map(({ columns, table, references, onDelete }) => ({
          columns,
          table,
          references,
          onDelete,
        })),
        indexed: relation.indexed,
        affects: touched.affectedBy(relation),
        ...description(relation.comment ?? declared.description),
        at: declared.at,
      },
    ];
  });
}

function description(text: string | undefined): { description?: string } {
  return text ? { description: text } : {};
}
