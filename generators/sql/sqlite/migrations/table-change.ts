import { differences, type Structure } from '../../../../runtime/database/migrate/structure.js';
import type { Engine } from '../engine.js';
import type { DraftNote } from '../../migrations/draft-step.js';
import { quoteName, realName } from './names.js';
import type { ScratchDatabase } from './scratch-database.js';

export interface TableColumn {
  readonly name: string;
  readonly type: string;
  readonly notNull: boolean;
  readonly defaultSql: string | undefined;
  readonly generated: boolean;
  readonly inPrimaryKey: boolean;
}

/** A table as it is either before or after a change. */
export interface TableVersion {
  readonly name: string;
  readonly sql: string;
  readonly structure: Structure;
  readonly columns: readonly TableColumn[];
  readonly hasRowid: boolean;
  /** The column that is the rowid, if one is. */
  readonly rowidColumn: TableColumn | undefined;
}

export function readTable(
  lower: string,
  { engine }: ScratchDatabase,
  all: Structure,
): TableVersion {
  const name = realName(lower, engine);
  const columns = engine.rows('SELECT * FROM pragma_table_xinfo(?)', name).map((row) => ({
    name: String(row['name']),
    type: String(row['type']).toUpperCase(),
    notNull: row['notnull'] === 1,
    defaultSql: row['dflt_value'] === null ? undefined : String(row['dflt_value']),
    generated: row['hidden'] !== 0,
    inPrimaryKey: row['pk'] !== 0,
  }));
  const table = all.get(`table ${lower}`);
  const hasRowid = !table?.shape.includes('rowid');
  const [key, ...more] = columns.filter(({ inPrimaryKey }) => inPrimaryKey);
  return {
    name,
    sql: table?.sql ?? '',
    structure: partsOfTable(lower, all),
    columns,
    hasRowid,
    rowidColumn: hasRowid && key?.type === 'INTEGER' && more.length === 0 ? key : undefined,
  };
}

/** The table itself, its columns and its constraints. */
export function partsOfTable(lower: string, all: Structure): Structure {
  return new Map(
    [...all].filter(
      ([key, { kind, table }]) =>
        key === `table ${lower}` ||
        (table === lower && (kind === 'column' || kind === 'constraints')),
    ),
  );
}

export function isSameTable(lower: string, left: Structure, right: Structure): boolean {
  return differences(partsOfTable(lower, left), partsOfTable(lower, right)).length === 0;
}

export function findColumn(table: TableVersion, { name }: TableColumn): TableColumn | undefined {
  return table.columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
}

/** Warnings for the columns whose data the new table no longer stores. */
export function lostColumns(from: TableVersion, to: TableVersion, engine: Engine): DraftNote[] {
  const quote = (name: string): string => quoteName(name, engine);
  const added = to.columns.filter((column) => !findColumn(from, column));
  return from.columns
    .filter((column) => !column.generated && (findColumn(to, column)?.generated ?? true))
    .map(({ name, type }) => {
      const successor = added.find((column) => column.type === type);
      const advice = successor
        ? ` If it is now ${successor.name}, keep its values with: ALTER TABLE ${quote(from.name)} RENAME COLUMN ${quote(name)} TO ${quote(successor.name)}`
        : '';
      return {
        kind: 'drops-data',
        text: `Every value of ${from.name}.${name} is deleted.${advice}`,
      };
    });
}

/** Whether a new column is NOT NULL with no value to give to existing rows. */
export function lacksValue({ notNull, defaultSql = 'null' }: TableColumn): boolean {
  return notNull && defaultSql.toLowerCase() === 'null';
}
