import { errorAt, warningAt } from '../../../diagnostics/diagnostic.js';
import type { Column, Table } from '../../../ir/database.js';
import type { Position } from '../../../ir/source.js';
import type { Report } from '../../schema-database.js';
import { uniqueKeys } from '../../queries/row-keys.js';
import { foldCase } from '../../text/tokens.js';
import type { Declared } from '../../types/declarations.js';
import type { CatalogTable } from '../catalog.js';
import { explainError, missingTable } from '../explain-error.js';
import type { SchemaContext } from '../schema-context.js';
import { indexedColumns, storedForeignKeys, type StoredTable } from './stored-schema.js';
import { baseTables } from '../touched-tables.js';
import { writeProbes } from './write-probes.js';

/** The IR of every table and view. */
export function describeTables(context: SchemaContext, report: Report): Table[] {
  const { engine, catalog, schema } = context;
  return [...catalog.tables.values()].flatMap((table): Table[] => {
    const { name, kind, virtual } = table;
    const declared = schema.declarations.table(name);
    if (declared === undefined) return [];
    const shape = catalog.table(table);
    if (shape === undefined) {
      // Only a migration can leave a view broken; old apps' databases are full of them.
      const message = `The view \`${name}\` no longer fits the tables, so it is left out.`;
      report(
        warningAt('sql/broken-view', message, declared.at, 'Drop or recreate it in a migration.'),
      );
      return [];
    }
    const foreignKeys = storedForeignKeys(engine, name, catalog.tables).map(
      ({ columns, table: parent, references, onDelete }) => ({
        columns,
        table: parent,
        references,
        onDelete,
      }),
    );
    return [
      {
        name,
        kind,
        ...(virtual?.module === undefined ? {} : { module: virtual.module }),
        columns: describeColumns(table, shape, declared.at, context),
        primaryKey: shape.keys?.primaryKey ?? [],
        uniqueKeys: shape.keys?.uniqueKeys ?? [],
        foreignKeys,
        indexed: kind === 'table' ? indexedColumns(engine, name) : [],
        affects: affectedBy(table, shape, declared, context, report),
        ...about(declared, declared.at),
      },
    ];
  });
}

function about(
  declared: Declared | undefined,
  otherwise: Position,
): Pick<Column, 'description' | 'at'> {
  const at = declared?.at ?? otherwise;
  return declared?.description === undefined ? { at } : { description: declared.description, at };
}

function describeColumns(
  table: StoredTable,
  shape: CatalogTable,
  at: Position,
  { schema, options }: SchemaContext,
): Column[] {
  const visible = shape.stored.flatMap((stored, index) => {
    const column = shape.columns[index];
    return stored.hidden || column === undefined ? [] : { ...stored, value: column.value };
  });
  const keys = uniqueKeys(visible, options.camelCase);
  return visible.map(({ name, declaredType, defaultSql, generated, value }, index) => ({
    name,
    key: keys[index] ?? name,
    type: value.type,
    nullable: value.nullable,
    declaredType,
    hasDefault: defaultSql !== undefined || generated || name === shape.keys?.rowidAlias,
    generated,
    ...about(schema.declarations.column(table.name, name), at),
  }));
}

/**
 * Finds the tables that a write to this one affects. Preparing the writes also reveals any foreign
 * key that SQLite cannot enforce.
 */
function affectedBy(
  table: StoredTable,
  shape: CatalogTable,
  declared: Declared,
  context: SchemaContext,
  report: Report,
): string[] {
  const { engine, catalog, schema } = context;
  const results = Object.values(writeProbes(table.name, shape.stored)).map((sql) =>
    engine.prepare(sql),
  );
  const engineError =
    table.kind === 'table' ? results.find((result) => 'message' in result) : undefined;
  const [, child, parent] =
    /^foreign key mismatch - "(.*)" referencing "(.*)"$/s.exec(engineError?.message ?? '') ?? [];
  if (child !== undefined && foldCase(child) === foldCase(table.name)) {
    const message = `A foreign key of \`${child}\` does not refer to a primary or unique key of \`${parent}\`.`;
    const hint =
      'Refer to such a key, make those columns UNIQUE, or set `sql.foreignKeys` to false.';
    report(errorAt('sql/foreign-key', message, declared.at, hint));
  } else if (
    engineError !== undefined &&
    child === undefined &&
    !schema.isFollowOnError(engineError)
  ) {
    const missing = foldCase(missingTable(engineError.message) ?? '');
    const isOwn = storedForeignKeys(engine, table.name, catalog.tables).some(
      (key) => foldCase(key.table) === missing,
    );
    if (isOwn) report(explainError(engineError, declared.statement, engine));
  }
  const written = results.flatMap((result) => ('writes' in result ? [...result.writes] : []));
  return baseTables([table.name, ...written], catalog);
}
