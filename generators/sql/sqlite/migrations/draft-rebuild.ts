import { sqlWords } from '../../../../runtime/database/migrate/sql-words.js';
import type { Column } from '../../../ir/database.js';
import { convertDate } from './convert-date.js';
import type { DraftNote, DraftStep } from '../../migrations/draft-step.js';
import { quoteName } from './names.js';
import type { ScratchDatabase } from './scratch-database.js';
import {
  findColumn,
  lacksValue,
  lostColumns,
  type TableColumn,
  type TableVersion,
} from './table-change.js';

const GUARD_COMMENT =
  '-- Fails on a database that has this column already, as the copy would lose its values.';

/**
 * Drafts a rebuild, for changes that ALTER TABLE cannot make: create a new table, copy the rows,
 * and swap the two.
 */
export function draftRebuild(
  from: TableVersion,
  to: TableVersion,
  { engine }: ScratchDatabase,
  declared: readonly Column[],
): DraftStep {
  const quote = (name: string): string => quoteName(name, engine);
  const temporary = `${to.name}_rebuilt`;
  const notes = lostColumns(from, to, engine);
  const copied: [target: string, source: string][] = [];
  // Full-text indexes and queries may refer to rows by rowid.
  if (from.hasRowid && to.hasRowid && !to.rowidColumn) copied.push(['rowid', 'rowid']);
  for (const column of to.columns.filter(({ generated }) => !generated)) {
    const old = findColumn(from, column);
    const label = `${to.name}.${column.name}`;
    if (old) {
      const typed = declared.find(({ name }) => name === column.name);
      const conversion = convertDate(quote(old.name), old, typed);
      copied.push([quote(column.name), conversion?.sql ?? quote(old.name)]);
      notes.push(...changeNotes(label, old, column, conversion?.meaning));
    } else if (column === to.rowidColumn) {
      if (from.hasRowid) copied.push([quote(column.name), 'rowid']);
    } else if (lacksValue(column)) {
      const filler = /CHAR|CLOB|TEXT/.test(column.type)
        ? "''"
        : column.type === 'BLOB'
          ? "x''"
          : '0';
      copied.push([quote(column.name), filler]);
      notes.push(
        review(
          `${label} is NOT NULL with no default. Existing rows get ${filler}: choose their value.`,
        ),
      );
    }
  }
  const constraints = `constraints of ${to.name.toLowerCase()}`;
  if (from.structure.get(constraints)?.shape !== to.structure.get(constraints)?.shape) {
    const discards = /on conflict (replace|ignore)/.test(
      to.structure.get(constraints)?.shape ?? '',
    );
    notes.push(
      discards
        ? {
            kind: 'drops-data',
            text: `Rows of ${to.name} that break its ON CONFLICT constraint are deleted.`,
          }
        : review(`The constraints of ${to.name} change. A row that breaks one stops the upgrade.`),
    );
  }
  const guards = to.columns
    .filter((column) => !column.generated && !findColumn(from, column))
    .map(
      ({ name }) =>
        `${GUARD_COMMENT}\nALTER TABLE ${quote(from.name)} ADD COLUMN ${quote(name)} ANY`,
    );
  const body = to.sql.slice(sqlWords(to.sql).find(({ items }) => items)?.start);
  const list = (side: 0 | 1): string => copied.map((pair) => pair[side]).join(', ');
  return {
    notes,
    statements: [
      ...guards,
      `CREATE TABLE ${quote(temporary)} ${body}`,
      ...keepSequence(from, to, temporary),
      ...(copied.length > 0
        ? [
            `INSERT INTO ${quote(temporary)} (${list(0)})\nSELECT ${list(1)} FROM ${quote(from.name)}`,
          ]
        : []),
      `DROP TABLE ${quote(from.name)}`,
      `ALTER TABLE ${quote(temporary)} RENAME TO ${quote(to.name)}`,
    ],
  };
}

function review(text: string): DraftNote {
  return { kind: 'needs-review', text };
}

function changeNotes(
  label: string,
  old: TableColumn,
  now: TableColumn,
  meaning = "SQLite converts the values that it can, so '007' may become 7.",
): DraftNote[] {
  const notes: DraftNote[] = [];
  if (now.notNull && !old.notNull) {
    notes.push(review(`${label} becomes NOT NULL. A row with NULL there stops the upgrade.`));
  }
  if (now.type !== old.type) {
    notes.push(
      review(
        `${label} changes from ${old.type || 'no type'} to ${now.type || 'no type'}. ${meaning}`,
      ),
    );
  }
  return notes;
}

/** Without this, the ids of rows that were deleted last would be given out again. */
function keepSequence(from: TableVersion, to: TableVersion, temporary: string): string[] {
  if (
    ![from, to].every(({ sql }) => sqlWords(sql).some(({ text }) => /\bautoincrement\b/.test(text)))
  )
    return [];
  const text = (name: string): string => `'${name.replaceAll("'", "''")}'`;
  return [
    `INSERT INTO sqlite_sequence (name, seq)\nSELECT ${text(temporary)}, seq FROM sqlite_sequence WHERE name = ${text(from.name)}`,
  ];
}
