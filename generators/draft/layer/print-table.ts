import type { ModelConfig } from '../../config/model-config.js';
import type { ApiIr } from '../../ir/api.js';
import { caseless } from '../../ir/names.js';
import { createTable } from '../guess/draft-statements.js';
import { sqlName } from '../guess/sql-name.js';
import { fieldRule, type Table } from './table.js';

const LONGEST_NAME = 63;

/** The statements that create a table and its indexes, without their semicolons. */
export function tableStatements(table: Table, dialect: string): string[] {
  const name = sqlName(table.name, dialect);
  const list = (columns: readonly string[]): string =>
    `(${columns.map((own) => sqlName(own, dialect)).join(', ')})`;
  const naming = [...table.key, ...table.addresses.flat(), ...table.columnFor.values()];
  const rank = (column: string): number => [...naming, column].indexOf(column);
  const columns = table.columns.toSorted((left, right) => rank(left.name) - rank(right.name));
  const constraints = [
    ...table.addresses.map((address) => `UNIQUE ${list(address)}`),
    ...table.foreignKeys.map(
      (own) =>
        `FOREIGN KEY ${list(own.columns)} REFERENCES ${sqlName(own.table.name, dialect)} ${list(own.references)} ON DELETE ${own.onDelete}`,
    ),
  ];
  const indexes = table.indexes.map((own, index) => {
    const full = `${table.name}_by_${own.join('_')}`;
    // PostgreSQL cuts a longer name, which could make two the same.
    const short = full.length > LONGEST_NAME ? `${full.slice(0, LONGEST_NAME - 4)}_${index}` : full;
    return `CREATE INDEX ${sqlName(short, dialect)} ON ${name} ${list(own)}`;
  });
  return [createTable(name, { ...table, columns }, dialect, constraints), ...indexes];
}

/** Parents before their children, as PostgreSQL needs them. */
export function inCreationOrder(tables: readonly Table[]): Table[] {
  const ordered = new Set<Table>();
  const visit = (table: Table): void => {
    if (ordered.has(table)) return;
    for (const key of table.foreignKeys) visit(key.table);
    ordered.add(table);
  };
  tables.forEach(visit);
  return [...ordered].filter((table) => tables.includes(table));
}

export function modelConfig(table: Table, api: ApiIr): ModelConfig {
  const [first = '', ...others] = [...table.entity.sources.keys()].map(
    (name) => `${api.name}.${name}`,
  );
  const fields = table.columns.flatMap((column) => {
    const rule = fieldRule(column, table, api);
    return rule === undefined ? [] : [[column.name, rule] as const];
  });
  return {
    from: others.length > 0 ? [first, ...others] : first,
    ...(caseless(table.name) !== caseless(table.model) && { table: table.name }),
    ...(table.columns.some(({ type }) => /json(b?)$/i.test(type)) && { typedJson: true }),
    ...(fields.length > 0 && { fields: Object.fromEntries(fields) }),
  };
}
