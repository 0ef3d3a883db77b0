import type { MigrationStatement } from '../../../ir/migrations.js';
import type { TokenizedStatement } from '../../migrations/runnable-statements.js';
import type { Token } from '../../text/tokenize.js';

/**
 * Turns on `legacy_alter_table` around a rename that is part of a table rebuild. A normal rename
 * rewrites and checks every reference to the table. In a rebuild, foreign keys would then point at
 * the old table as it is dropped, and views would fail the check while the table is missing.
 */
export function guardRebuilds(statements: readonly TokenizedStatement[]): MigrationStatement[] {
  const shapes = statements.map(({ tokens }) => tokens.map(bareName));
  const some = (from: number, to: number, verb: string, table: string): boolean =>
    shapes.slice(from, to).some((words) => tableOf(words, verb) === table);

  return statements.flatMap((statement, index) => {
    // SQLite goes on using the schema that it has in memory until it is told to read it again.
    const isLastEdit =
      index === statements.length - 1 &&
      shapes.some((words) => words[0] === 'pragma' && words.includes('writable_schema'));
    const reread = { sql: 'PRAGMA writable_schema = RESET', at: statement.at };
    if (
      isLastEdit ||
      /^pragma writable_schema = (off|0|false|no)$/.test(shapes[index]?.join(' ') ?? '')
    )
      return [statement, reread];
    const [from, to] = renamed(shapes[index] ?? []) ?? [];
    if (from === undefined || to === undefined) return [statement];
    const later = shapes.slice(index + 1);
    const movesAside =
      some(index, Infinity, 'drop', to) &&
      (some(index, Infinity, 'create', from) || later.some((w) => renamed(w)?.[1] === from));
    const takesPlace = some(0, index, 'drop', to) && !isReferenced(shapes.slice(0, index), from);
    if (!movesAside && !takesPlace) return [statement];
    const { at } = statement;
    return [
      { sql: 'PRAGMA legacy_alter_table = ON', at },
      statement,
      { sql: 'PRAGMA legacy_alter_table = OFF', at },
    ];
  });
}

function bareName({ kind, text }: Token): string {
  return (kind === 'quoted' || kind === 'string' ? text.slice(1, -1) : text).toLowerCase();
}

/** The table of a `CREATE TABLE` or a `DROP TABLE`. */
function tableOf(words: readonly string[], verb: string): string | undefined {
  if (words[0] !== verb || words[1] !== 'table') return undefined;
  const at = words[2] === 'if' ? words.indexOf('exists') + 1 : 2;
  return words[words[at + 1] === '.' ? at + 2 : at];
}

function renamed(words: readonly string[]): (string | undefined)[] | undefined {
  const isRename = words[0] === 'alter' && words.at(-3) === 'rename' && words.at(-2) === 'to';
  return isRename ? [words.at(-4), words.at(-1)] : undefined;
}

/**
 * Whether a CREATE refers to the table by its temporary name, so that the rename must rewrite it.
 */
function isReferenced(shapes: readonly (readonly string[])[], table: string): boolean {
  return shapes.some((words) => {
    if (words[0] !== 'create' || words.slice(1, 3).includes('index')) return false;
    const uses = words.filter((word) => word === table).length;
    return uses > (tableOf(words, 'create') === table ? 1 : 0);
  });
}
