import { keywordOf, nameOf, spell, sqlWords, type Word } from './sql-words.js';
import { tableParts } from './table-parts.js';

/** One comparable piece of a schema. */
export interface Part {
  readonly kind: 'table' | 'column' | 'constraints' | 'view' | 'index' | 'trigger' | 'statement';
  /** In lower case. A column's is its own, and that of constraints their table's. */
  readonly name: string;
  /** The table that a column, constraints, an index or a trigger belongs to. */
  readonly table?: string;
  /** Equal for definitions that differ only in layout, quoting, case or order. */
  readonly shape: string;
  /** The definition as it was written. */
  readonly sql: string;
}

/** Parts by a key that also reads well in a message, such as `column dessert.name`. */
export type Structure = ReadonlyMap<string, Part>;

function isKind(word: string): word is 'table' | 'view' | 'index' | 'trigger' {
  return /^(table|view|index|trigger)$/.test(word);
}

/** Reads `CREATE` statements. Any other is a part of its own, known by its whole text. */
export function structureOf(statements: readonly string[]): Structure {
  const parts = new Map<string, Part>();
  const constraints = new Map<string, string[]>();
  for (const sql of statements) {
    const words = sqlWords(sql);
    const head = words.slice(0, 3).map(keywordOf);
    const kind = head[0] === 'create' ? head.find(isKind) : undefined;
    if (!kind) {
      parts.set(spell(words), { kind: 'statement', name: '', shape: '', sql });
      continue;
    }
    if (head[1]?.startsWith('temp')) continue;
    let at = head.indexOf(kind) + 1;
    if (keywordOf(words[at]) === 'if') at += 3;
    if (words[at + 1]?.text === '.') at += 2;
    const name = nameOf(words[at]);
    let rest = words.slice(at + 1);
    const items = kind === 'table' ? rest[0]?.items : undefined;
    // What follows a table's columns is options, in any order.
    if (items) rest = rest.slice(1).sort((left, right) => (left.text < right.text ? 1 : -1));
    const on = kind === 'table' || kind === 'view' ? -1 : rest.map(keywordOf).indexOf('on');
    const shape = spell([...words.slice(1, head.indexOf(kind)), ...rest]).replace(
      ' for each row',
      '',
    );
    const owner = on < 0 ? {} : { table: nameOf(rest[on + 1]) };
    parts.set(`${kind} ${name}`, { kind, name, shape, sql, ...owner });
    if (items) constraints.set(name, addColumns(parts, name, items, sql));
  }
  for (const [table, own] of constraints) {
    const shape = own
      .map((text) => withParentKey(text, constraints))
      .sort()
      .join(', ');
    parts.set(`constraints of ${table}`, {
      kind: 'constraints',
      name: table,
      table,
      shape,
      sql: '',
    });
  }
  return parts;
}

/** Gives the table's constraints. */
function addColumns(
  parts: Map<string, Part>,
  table: string,
  items: readonly (readonly Word[])[],
  sql: string,
): string[] {
  const { columns, constraints } = tableParts(items, sql);
  for (const { name, type, traits, words } of columns) {
    // The rowid is never null, whether or not its column says so.
    if (type === 'integer' && primaryKey(constraints) === `(${name})`) traits.push('not null');
    parts.set(`column ${table}.${name}`, {
      kind: 'column',
      name,
      table,
      shape: [type, ...new Set(traits.sort())].join(' ').trim(),
      sql: sql.slice(words[0]?.start, words.at(-1)?.end),
    });
  }
  return constraints;
}

function primaryKey(constraints: readonly string[] = []): string | undefined {
  return constraints.find((text) => text.startsWith('primary key'))?.match(/\(.*\)/)?.[0];
}

/** `REFERENCES parent` means the parent's primary key. */
function withParentKey(text: string, constraints: ReadonlyMap<string, string[]>): string {
  return text.replace(
    /^(foreign key \(.*?\) references )(\S+)(?=$| on | deferrable)/,
    (_, lead: string, parent: string) => `${lead}${parent} ${primaryKey(constraints.get(parent))}`,
  );
}

/** The keys of the parts that only one side has, or that differ. */
export function differences(left: Structure, right: Structure): string[] {
  const keys = new Set([...left.keys(), ...right.keys()]);
  return [...keys].filter((key) => left.get(key)?.shape !== right.get(key)?.shape);
}
