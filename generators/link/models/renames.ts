import { rulesOf } from '../../ir/dialects.js';
import type { AppTable } from '../../ir/app.js';
import { tableName, type DatabaseIr } from '../../ir/database.js';
import type { Rename } from '../../ir/writes.js';

const NAME = String.raw`(?:"(?:[^"]|"")+"|\x60[^\x60]+\x60|\[[^\]]+\]|[\p{L}\d_$]+)`;
const TABLE = String.raw`(${NAME}(?:\s*\.\s*${NAME})?)`;
const ALTER = String.raw`^ALTER\s+TABLE\s+(?:IF\s+EXISTS\s+)?(?:ONLY\s+)?${TABLE}\s+RENAME\s+`;
const RENAME_TABLE = new RegExp(String.raw`${ALTER}TO\s+(${NAME})`, 'iu');
const RENAME_COLUMN = new RegExp(
  String.raw`${ALTER}(?:COLUMN\s+)?(${NAME})\s+TO\s+(${NAME})`,
  'iu',
);
const COPY = new RegExp(
  String.raw`^INSERT\s+INTO\s+${TABLE}\s*(?:\(([^()]*)\))?\s*SELECT\s(.*)\sFROM\s+${TABLE}\s*;?\s*$`,
  'isu',
);
const DROP = new RegExp(String.raw`^DROP\s+TABLE\s+(?:IF\s+EXISTS\s+)?${TABLE}`, 'iu');

/**
 * The renames that lead to the app's tables and their columns, oldest first, so that the outbox can
 * follow them. A rebuild counts too: a copy from a table that the same migration drops.
 */
export function renamesOf(
  { migrations, dialect }: DatabaseIr,
  tables: readonly AppTable[],
): Rename[] {
  const plain = (text = ''): string =>
    (text.match(new RegExp(NAME, 'gu')) ?? [])
      .map((name) =>
        /^["`[]/.test(name)
          ? name.slice(1, -1).replaceAll('""', '"')
          : rulesOf(dialect).storedName(name),
      )
      .join('.')
      .replace(/^(public|main)\./, '');
  const all = migrations.flatMap(({ version, statements }): Rename[] => {
    const texts = statements.map(({ sql }) => sql.replace(/--.*|\/\*[^]*?\*\//g, ' ').trim());
    const dropped = texts.map((sql) => plain(DROP.exec(sql)?.[1]));
    const renames: Rename[] = [];
    /** By a table's name so far, its name before the migration. */
    const moved = new Map<string, string>();
    const move = (from: string, to: string): void => {
      moved.set(to, moved.get(from) ?? from);
      moved.delete(from);
    };
    const renameColumn = (table: string, column: string, to: string): void =>
      void (
        column !== to && renames.push({ in: version, table: moved.get(table) ?? table, column, to })
      );
    for (const sql of texts) {
      const [table, column, copy] = [
        RENAME_TABLE.exec(sql),
        RENAME_COLUMN.exec(sql),
        COPY.exec(sql),
      ];
      if (table) move(plain(table[1]), plain(table[1]).replace(/[^.]*$/, '') + plain(table[2]));
      else if (column) renameColumn(plain(column[1]), plain(column[2]), plain(column[3]));
      else if (copy && dropped.includes(plain(copy[4]))) {
        const sources = withoutBrackets(copy[3] ?? '').split(',');
        (copy[2]?.split(',') ?? []).forEach((target, index) => {
          const source = sources[index]?.trim() ?? '';
          const isColumn =
            new RegExp(`^${NAME}$`, 'u').test(source) &&
            !/^(\d+|null|true|false|current_\w+)$/i.test(source);
          const isKept = copy[2]?.split(',').some((other) => plain(other) === plain(source));
          if (isColumn && !isKept) renameColumn(plain(copy[4]), plain(source), plain(target));
        });
        move(plain(copy[4]), plain(copy[1]));
      }
    }
    return [
      ...renames,
      ...[...moved].flatMap(([to, table]) => (to === table ? [] : { in: version, table, to })),
    ];
  });
  const wanted = new Set(tables.map(({ table }) => tableName(table)));
  return all
    .toReversed()
    .filter(({ table, column, to }) =>
      column === undefined ? wanted.has(to) && wanted.add(table) : wanted.has(table),
    )
    .toReversed();
}

/** So that only the commas between a select's items are left. */
function withoutBrackets(items: string): string {
  const flatter = items.replace(/'[^']*'|\([^()]*\)/g, '?');
  return flatter === items ? items : withoutBrackets(flatter);
}
