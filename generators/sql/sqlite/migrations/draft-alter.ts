import type { DraftStep } from '../../migrations/draft-step.js';
import { quoteName } from './names.js';
import type { ScratchDatabase } from './scratch-database.js';
import {
  findColumn,
  isSameTable,
  lacksValue,
  lostColumns,
  type TableColumn,
  type TableVersion,
} from './table-change.js';

const CONSTANT = /^([+-]?[\d.]+|x?'.*'|".*"|null|true|false)$/is;

/**
 * Drafts the change as `ADD COLUMN` and `DROP COLUMN`, if those produce the new table even when the
 * old one has rows.
 */
export function draftAlter(
  from: TableVersion,
  to: TableVersion,
  scratch: ScratchDatabase,
): DraftStep | undefined {
  const { engine } = scratch;
  const lower = to.name.toLowerCase();
  const alter = `ALTER TABLE ${quoteName(from.name, engine)}`;
  const definition = ({ name }: TableColumn): string =>
    to.structure.get(`column ${lower}.${name.toLowerCase()}`)?.sql ?? '';
  const added = to.columns.filter((column) => !findColumn(from, column));
  const dropped = from.columns.filter((column) => !findColumn(to, column));
  // SQLite rejects these columns only when the table has rows, so trying them on the empty scratch
  // table proves nothing.
  const needsEmptyTable = (column: TableColumn): boolean =>
    column.generated
      ? /\bstored\b/i.test(definition(column))
      : lacksValue(column) || !CONSTANT.test(column.defaultSql ?? 'null');
  if (added.some(needsEmptyTable)) return undefined;
  const statements = [
    ...added.map((column) => `${alter} ADD COLUMN ${definition(column)}`),
    ...dropped.map(({ name }) => `${alter} DROP COLUMN ${quoteName(name, engine)}`),
  ];
  engine.run('SAVEPOINT trial');
  const works =
    statements.every((sql) => !engine.run(sql)) &&
    isSameTable(lower, scratch.structure, to.structure);
  engine.run('ROLLBACK TO trial; RELEASE trial');
  return works ? { statements, notes: lostColumns(from, to, engine) } : undefined;
}
