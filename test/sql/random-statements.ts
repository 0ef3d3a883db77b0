import type { Random } from './random.js';

export const SCHEMA = `
CREATE TABLE a (id INTEGER PRIMARY KEY, k INTEGER, n INTEGER NOT NULL, s TEXT,
  e TEXT NOT NULL CHECK (e IN ('x', 'y')));
CREATE TABLE b (id INTEGER NOT NULL, k INTEGER NOT NULL, r REAL, t TEXT NOT NULL DEFAULT 'd',
  f BOOLEAN DEFAULT 1, g INTEGER AS (k + 1), h AS (r * 2));
CREATE TABLE c (k INTEGER, s TEXT NOT NULL, y BLOB, u TEXT PRIMARY KEY);
CREATE VIEW v AS SELECT a.id, a.s, b.t, b.r, b.k FROM a LEFT JOIN b ON b.id = a.k;
CREATE VIEW w AS SELECT k, count(*) AS n, max(s) AS s FROM c GROUP BY k;
`;

const COLUMNS = { a: 'id k n s e', b: 'id k r t f g h', c: 'k s y u', v: 'id s t r k', w: 'k n s' };
const INTEGERS = ['0', '1', '2'];
const TEXTS = ["''", "'x'", "'1'"];
/** What each writable column may hold. */
const VALUES: Record<string, Record<string, string[]>> = {
  a: {
    id: INTEGERS,
    k: ['NULL', ...INTEGERS],
    n: INTEGERS,
    s: ['NULL', ...TEXTS],
    e: ["'x'", "'y'"],
  },
  b: { id: INTEGERS, k: INTEGERS, r: ['NULL', '0.0', '1.5'], t: TEXTS, f: ['NULL', '0', '1'] },
  c: { k: ['NULL', ...INTEGERS], s: TEXTS, y: ['NULL', "x''", "x'31'"], u: ['NULL', ...TEXTS] },
};

/** Few rows and few values, so that empty tables, misses and NULLs are common. */
export function randomRows(random: Random): string {
  return Object.entries(VALUES)
    .flatMap(([table, columns]) =>
      Array.from({ length: random.below(4) }, () => {
        const values = Object.values(columns).map((choices) => random.pick(choices));
        return `INSERT OR IGNORE INTO ${table} (${Object.keys(columns)}) VALUES (${values});`;
      }),
    )
    .join('\n');
}

interface Place {
  readonly columns: readonly string[];
  readonly depth: number;
  readonly aggregates?: boolean;
  readonly windows?: boolean;
}

const LITERALS = ['NULL', 'TRUE', '0.5', '-1', "'y'", ...INTEGERS, ...TEXTS];
const OPERATORS = ['+', '/', '*', '/', '%', '||', '&', '=', '<>', '<', '>=', 'IS', 'IS NOT'];
const JOINS = ['JOIN', 'LEFT JOIN', 'LEFT JOIN', 'RIGHT JOIN', 'FULL JOIN'];
const STARTS = ['UNBOUNDED PRECEDING', '1 PRECEDING', 'CURRENT ROW', '1 FOLLOWING'];
const ENDS = ['1 PRECEDING', 'CURRENT ROW', '1 FOLLOWING', 'UNBOUNDED FOLLOWING'];

/** Writes statements over `SCHEMA`. SQLite refuses some, which the caller skips. */
export class RandomStatements {
  readonly #random: Random;
  #names = 0;
  #tables: Record<string, string> = COLUMNS;

  constructor(random: Random) {
    this.#random = random;
  }

  statement(): string {
    this.#names = 0;
    this.#tables = COLUMNS;
    const roll = this.#random.below(100);
    if (roll < 12) return this.#write();
    const head = roll < 30 ? this.#with() : '';
    return head + this.#query({ columns: [], depth: 2 + this.#random.below(2) });
  }

  #with(): string {
    const place = { columns: [], depth: 1 };
    const step = { columns: ['q.c0', 'q.c1', 'a.k', 'a.s', 'a.n'], depth: 1 };
    const again = this.#random.maybe(60, () => {
      const join = `${this.#random.pick(['JOIN', 'LEFT JOIN'])} a ON ${this.#condition(step)}`;
      const where = this.#random.maybe(40, () => ` WHERE ${this.#condition(step)}`);
      return ` UNION SELECT ${this.#expr(step)}, ${this.#expr(step)} FROM q ${join}${where} LIMIT 8`;
    });
    const body = this.#select(place, 2) + again;
    this.#tables = { q: 'c0 c1', a: COLUMNS.a };
    return `WITH q AS (${body}) `;
  }

  #write(): string {
    const random = this.#random;
    const [table, values] = random.pick(Object.entries(VALUES));
    const place = { columns: (this.#tables[table] ?? '').split(' '), depth: 2 };
    const value = (column: string) => (random.chance(30) ? '?' : random.pick(values[column] ?? []));
    const names = Object.keys(values);
    const set = () => [random.pick(names)].map((name) => `${name} = ${value(name)}`);
    const some = names.filter(() => random.chance(85));
    const statement = random.one(
      () => `DELETE FROM ${table} WHERE ${this.#condition(place)}`,
      () => `UPDATE ${table} SET ${set()} WHERE ${this.#condition(place)}`,
      () =>
        `INSERT INTO ${table} (${some}) VALUES ${random.list(1, 2, () => `(${some.map(value)})`)}` +
        random.maybe(50, () => ` ON CONFLICT DO UPDATE SET ${set()}`),
    );
    return `${statement} RETURNING *, ${this.#expr(place)}`;
  }

  #query(outer: Place, width?: number): string {
    const random = this.#random;
    const limit = random.maybe(10, () => ` LIMIT ${random.pick(['0', '1', '1 OFFSET 1'])}`);
    if (!random.chance(15)) return this.#select(outer, width) + limit;
    const count = width ?? 2;
    const operator = random.pick(['UNION', 'UNION ALL', 'INTERSECT', 'EXCEPT']);
    const inner = { ...outer, depth: outer.depth - 1 };
    const right = random.chance(20)
      ? `VALUES (${random.list(count, count, () => this.#leaf(outer))})`
      : this.#select(inner, count) + limit;
    return `${this.#select(inner, count)} ${operator} ${right}`;
  }

  #select(outer: Place, width?: number): string {
    const random = this.#random;
    const from = random.chance(95) ? this.#from(outer, random.below(outer.depth + 1)) : undefined;
    // Drawing from few columns makes a condition and a result meet the same one.
    const seen = [...(from?.columns ?? []), ...outer.columns];
    const columns = seen.length === 0 ? [] : Array.from({ length: 4 }, () => random.pick(seen));
    const rows = { columns, depth: outer.depth - 1 };
    const groups = { ...rows, aggregates: random.chance(35) };
    const result = { ...groups, windows: random.chance(20) };
    const shared = this.#expr(rows);
    const items = random.list(width ?? 2, width ?? 5, (index) => {
      const item = random.one(
        () => this.#leaf(rows),
        () => this.#expr(result),
        () => shared,
      );
      return `${item} AS c${index}`;
    });
    const where = random.chance(20)
      ? `${random.pick([shared, 'c0'])} IS NOT NULL`
      : this.#condition(rows);
    return [
      `SELECT ${items}${width === undefined && from && random.chance(30) ? ', *' : ''}`,
      from ? `FROM ${from.sql}` : '',
      random.maybe(55, () => `WHERE ${where}`),
      groups.aggregates ? random.maybe(50, () => `GROUP BY ${this.#leaf(rows)} || ''`) : '',
      groups.aggregates ? random.maybe(30, () => `HAVING ${this.#condition(groups)}`) : '',
    ]
      .filter(Boolean)
      .join(' ');
  }

  #from(outer: Place, joins: number): { sql: string; columns: string[] } {
    const random = this.#random;
    if (joins === 0) {
      const alias = `t${this.#names++}`;
      const [sql, names] =
        outer.depth > 1 && random.chance(25)
          ? [`(${this.#query({ columns: [], depth: outer.depth - 1 }, 3)})`, 'c0 c1 c2']
          : random.pick(Object.entries(this.#tables));
      return {
        sql: `${sql} ${alias}`,
        columns: names.split(' ').map((name) => `${alias}.${name}`),
      };
    }
    const nested = joins > 1 && random.chance(30) ? 1 : 0;
    const [left, right] = [this.#from(outer, joins - 1 - nested), this.#from(outer, nested)];
    const columns = [...left.columns, ...right.columns];
    const join = `${random.pick(JOINS)} ${nested ? `(${right.sql})` : right.sql}`;
    const canShare = [left, right].every((side) =>
      side.columns.some((name) => name.endsWith('.k')),
    );
    if (canShare && random.chance(30)) {
      const sql = random.pick([`${left.sql} ${join} USING (k)`, `${left.sql} NATURAL ${join}`]);
      return { sql, columns: [...columns, 'k', 'k'] };
    }
    const on = random.chance(50)
      ? `${random.pick(left.columns)} = ${random.pick(right.columns)}`
      : this.#condition({ columns, depth: 1 });
    return { sql: `${left.sql} ${join} ON ${on}`, columns };
  }

  #leaf({ columns }: Place): string {
    const random = this.#random;
    if (columns.length > 0 && random.chance(78)) return random.pick(columns);
    return random.chance(10) ? random.pick([':p', '?']) : random.pick(LITERALS);
  }

  /** Parentheses are often left out, so that a parser with another precedence shows. */
  #operand(place: Place, make = (inner: Place) => this.#expr(inner)): string {
    if (place.depth <= 0) return this.#leaf(place);
    const text = make({ ...place, depth: place.depth - 1 });
    return text.includes(' ') && this.#random.chance(75) ? `(${text})` : text;
  }

  #condition(place: Place): string {
    const random = this.#random;
    const x = () => (random.chance(60) ? this.#leaf(place) : this.#operand(place));
    const test = () =>
      this.#operand({ ...place, depth: place.depth + Number(random.chance(40)) }, (inner) =>
        this.#condition(inner),
      );
    const not = random.maybe(40, () => 'NOT ');
    const inner = { columns: place.columns, depth: place.depth };
    return random.one(
      () => `${x()} ${random.pick(['IS NULL', 'IS NOT NULL', 'NOTNULL', 'ISNULL'])}`,
      () => `${x()} ${random.pick(OPERATORS.slice(7))} ${x()}`,
      () =>
        `${x()} ${random.pick(['=', '<>', '>', '>=', '<', '<='])} ${random.pick(['0', '0', '1', '0.5'])}`,
      () => `${test()} AND ${test()}`,
      () => `${test()} OR ${test()}`,
      () => `NOT ${test()}`,
      () => `${test()} IS ${not}${random.pick(['TRUE', 'FALSE'])}`,
      () =>
        random.one(
          () => `${x()} ${not}BETWEEN ${x()} AND ${x()}`,
          () => `${x()} ${not}IN (${random.list(0, 2, x)})`,
          () => `${x()} ${not}IN ?`,
          () => `${x()} ${not}LIKE ${x()}`,
          () => `(${x()}, ${x()}) ${random.pick(['=', '<>', '<', 'IS'])} (${x()}, ${x()})`,
        ),
      () =>
        place.depth > 0
          ? `${random.chance(50) ? `${x()} ${not}IN` : `${not}EXISTS`} (${this.#query(inner, 1)})`
          : x(),
    );
  }

  #expr(place: Place): string {
    const random = this.#random;
    const x = () => this.#operand(place);
    const test = () => this.#condition({ ...place, depth: place.depth - 1 });
    const otherwise = () => random.maybe(70, () => ` ELSE ${x()}`);
    if (place.windows && random.chance(50)) return this.#window({ ...place, windows: false });
    if (place.aggregates && random.chance(50)) return this.#aggregate(place);
    return random.one(
      () => this.#leaf(place),
      () => `${x()} ${random.pick(OPERATORS)} ${x()}`,
      () => this.#condition(place),
      () =>
        `${random.pick(['coalesce', 'coalesce', 'nullif', 'max', 'substr', 'concat'])}(${x()}, ${x()})`,
      () => `${random.pick(['abs', 'length', 'upper', 'date', 'sign', '-'])}(${x()})`,
      () =>
        `CASE WHEN ${test()} THEN ${x()}${random.maybe(30, () => ` WHEN ${test()} THEN ${x()}`)}${otherwise()} END`,
      () =>
        random.one(
          () =>
            `CASE ${x()} WHEN 'x' THEN ${x()} WHEN ${this.#leaf(place)} THEN ${x()}${otherwise()} END`,
          () => `iif(${test()}, ${x()}, ${x()})`,
          () => `CAST(${x()} AS ${random.pick(['TEXT', 'INTEGER', 'REAL', 'BLOB', 'DATE'])})`,
        ),
      () =>
        place.depth > 0
          ? `(${this.#query({ columns: place.columns, depth: place.depth }, 1)})`
          : x(),
    );
  }

  #aggregate({ columns, depth }: Place): string {
    const rows = { columns, depth: Math.min(depth, 1) };
    const name = this.#random.pick(['count', 'sum', 'min', 'max', 'avg', 'total', 'group_concat']);
    const filter = this.#random.maybe(
      15,
      () => ` FILTER (WHERE ${this.#condition({ columns, depth: 0 })})`,
    );
    if (this.#random.chance(20)) return `count(*)${filter}`;
    return `${name}(${this.#operand(rows)})${filter}`;
  }

  #window(place: Place): string {
    const random = this.#random;
    const x = () => this.#leaf(place);
    const call = random.one(
      () => this.#aggregate(place),
      () => `${random.pick(['first_value', 'last_value', 'lag'])}(${x()})`,
      () => random.pick([`lead(${x()}, 1, ${x()})`, `nth_value(${x()}, 2)`, 'rank()']),
    );
    const frame = random.maybe(60, () => {
      const exclude = random.maybe(
        30,
        () => ` EXCLUDE ${random.pick(['CURRENT ROW', 'GROUP', 'TIES'])}`,
      );
      const bounds = `${random.pick(STARTS)} AND ${random.pick(ENDS)}`;
      return ` ${random.pick(['ROWS', 'GROUPS', 'RANGE'])} BETWEEN ${bounds}${exclude}`;
    });
    const over = `${call} OVER (ORDER BY ${x()}${frame})`;
    return random.chance(25) ? `CASE WHEN ${x()} IS NOT NULL THEN ${over} ELSE 0 END` : over;
  }
}
