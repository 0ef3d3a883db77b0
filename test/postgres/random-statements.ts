import type { Random } from '../sql/random.js';

export const SCHEMA = `
CREATE TYPE mood AS ENUM ('x', 'y');
CREATE TABLE a (id int NOT NULL, k int, s text, e mood NOT NULL, l int[]);
CREATE TABLE b (id int NOT NULL, k int NOT NULL, t text NOT NULL DEFAULT 'd', j jsonb NOT NULL, m int[] NOT NULL);
CREATE TABLE c (id int PRIMARY KEY, k int DEFAULT 1, s text CHECK (s IN ('x', '1')), j jsonb);
CREATE VIEW v AS SELECT a.id, b.k, a.s, b.t, b.m FROM a LEFT JOIN b ON b.id = a.k;
CREATE FUNCTION strict_one(n int DEFAULT NULL) RETURNS int LANGUAGE sql STRICT AS 'SELECT 1';
CREATE VIEW w AS SELECT k, count(*)::int AS id, max(s) AS s, array_agg(id) AS l FROM c GROUP BY k;
`;

/** A column's first letter tells its type. */
type Type = 'int' | 'text' | 'int[]' | 'jsonb' | 'mood';
const TYPES: Record<string, Type> = {
  i: 'int',
  k: 'int',
  s: 'text',
  t: 'text',
  l: 'int[]',
  m: 'int[]',
  j: 'jsonb',
  e: 'mood',
};
const typeOf = (column: string) => TYPES[column.split('.').at(-1)[0]];

const TABLES = { a: 'id k s e l', b: 'id k t j m', c: 'id k s j', v: 'id k s t m', w: 'id k s l' };
const NULLABLE = { a: 'k s l', b: '', c: 'k s j' };
const LITERALS: Record<Type, string[]> = {
  int: ['0', '1', '2'],
  text: ["'x'::text", "'1'::text"],
  'int[]': ["'{}'::int[]", 'ARRAY[1]', 'ARRAY[NULL, 2]'],
  jsonb: ["'null'::jsonb", "'1'::jsonb", `'{"x": 1}'::jsonb`],
  mood: ["'x'::mood", "'y'::mood"],
};

function storedValue(table: string, column: string, random: Random) {
  return NULLABLE[table].split(' ').includes(column) && random.chance(35)
    ? 'NULL'
    : random.pick(LITERALS[typeOf(column)]);
}

/** Few rows and few values, so that empty tables, misses and NULLs are common. */
export function randomRows(random: Random): string[] {
  return Object.keys(NULLABLE).flatMap((table) =>
    Array.from({ length: random.below(4) }, () => {
      const values = TABLES[table].split(' ').map((column) => storedValue(table, column, random));
      return `INSERT INTO ${table} VALUES (${values}) ON CONFLICT DO NOTHING`;
    }),
  );
}

interface Place {
  readonly columns: readonly string[];
  readonly depth: number;
  /** The rows that an aggregate reads, where one may stand. */
  readonly rows?: Place;
  readonly windows?: boolean;
}

const JOINS = ['JOIN', 'LEFT JOIN', 'LEFT JOIN', 'RIGHT JOIN', 'FULL JOIN'];
const FRAMES = [
  '',
  'ROWS BETWEEN 1 PRECEDING AND 1 PRECEDING',
  'ROWS 1 PRECEDING',
  'ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING',
  'ROWS CURRENT ROW EXCLUDE GROUP',
];
const ROW = ['i0', 'k1', 's2', 'l3'];

/** Writes well-typed statements over `SCHEMA`. PostgreSQL refuses some, which the caller skips. */
export class RandomStatements {
  readonly #random: Random;
  #names = 0;
  #tables: Record<string, string> = TABLES;

  constructor(random: Random) {
    this.#random = random;
  }

  statement(): string {
    const random = this.#random;
    this.#names = 0;
    this.#tables = TABLES;
    if (random.chance(10)) return this.#write();
    const start = { columns: [], depth: 1 };
    const step = { columns: [...ROW, 'a.k', 'a.s'], depth: 1 };
    const head = random.maybe(20, () => {
      const again = () =>
        `SELECT ${this.#items(step, ROW)} FROM q LEFT JOIN a ON ${this.#condition(step)}`;
      const body = random.one(
        () => this.#write(),
        () => `(${this.#select(start, ROW)}) UNION ${again()}`,
      );
      this.#tables = { q: ROW.join(' '), a: TABLES.a };
      // Growing text and numbers would never reach a fixed point.
      return `WITH RECURSIVE q AS (${body}), first AS (SELECT * FROM q LIMIT 6) `;
    });
    if (head) this.#tables = { first: ROW.join(' '), a: TABLES.a };
    return head + this.#query({ columns: [], depth: 2 + random.below(2) }, ROW);
  }

  #write(): string {
    const random = this.#random;
    const table = random.pick(Object.keys(NULLABLE));
    const names: string[] = TABLES[table].split(' ');
    const place = { columns: names.map((name) => `${table}.${name}`), depth: 1 };
    const value = (name: string) =>
      random.one(
        () => storedValue(table, name, random),
        () => random.pick(['?', 'DEFAULT']),
      );
    const set = () => [random.pick(names)].map((name) => `${name} = ${value(name)}`);
    const other = this.#from({ columns: [], depth: 1 }, random.below(2));
    const both = { columns: [...place.columns, ...other.columns], depth: 1 };
    const some = names.filter((name) => name === 'id' || random.chance(85));
    const upsert = table === 'c' ? ` ON CONFLICT (id) DO UPDATE SET ${set()}` : '';
    const [sql, seen] = random.one<[string, Place]>(
      () => [`DELETE FROM ${table} USING ${other.sql} WHERE ${this.#condition(both)}`, both],
      () => [`UPDATE ${table} SET ${set()} FROM ${other.sql} WHERE ${this.#condition(both)}`, both],
      () => [`INSERT INTO ${table} (${some}) VALUES (${some.map(value)})${upsert}`, place],
    );
    return `${sql} RETURNING ${this.#items(seen, ROW)}`;
  }

  #query(outer: Place, row: readonly string[]): string {
    const random = this.#random;
    const limit = random.maybe(
      row.length === 1 ? 70 : 10,
      () => ` LIMIT ${random.pick(['0', '1', '1', '1 OFFSET 1'])}`,
    );
    if (!random.chance(15)) return this.#select(outer, row) + limit;
    const inner = { ...outer, depth: outer.depth - 1 };
    const operator = random.pick(['UNION', 'UNION ALL', 'INTERSECT', 'EXCEPT']);
    return `${this.#select(inner, row)} ${operator} ${this.#select(inner, row)}${limit}`;
  }

  #items(place: Place, row: readonly string[]): string {
    const item = (type: Type) =>
      this.#random.chance(45) ? this.#leaf(place, type) : this.#expr(place, type);
    return row.map((name) => `${item(typeOf(name))} AS ${name}`).join(', ');
  }

  #select(outer: Place, row: readonly string[]): string {
    const random = this.#random;
    const from = random.chance(93) ? this.#from(outer, random.below(outer.depth + 1)) : undefined;
    // Drawing from few columns makes a condition and a result meet the same one.
    const seen = [...(from?.columns ?? []), ...outer.columns];
    const rows = {
      columns: seen.length === 0 ? [] : Array.from({ length: 6 }, () => random.pick(seen)),
      depth: outer.depth - 1,
    };
    const tail = `${from ? ` FROM ${from.sql}` : ''}${random.maybe(55, () => ` WHERE ${this.#condition(rows)}`)}`;
    if (!from || random.chance(65)) {
      const distinct = random.maybe(
        from ? 8 : 0,
        () => `DISTINCT ON (${random.pick(from.columns)}) `,
      );
      const sets = random.maybe(
        row === ROW ? 8 : 0,
        () =>
          `unnest(${this.#leaf(rows, 'int[]')}) AS i0, ${random.pick(['1', 'generate_series(1, 2)'])} AS k1, `,
      );
      return `SELECT ${distinct}${sets}${this.#items({ ...rows, windows: random.chance(20) }, sets ? row.slice(2) : row)}${tail}`;
    }
    const key = () =>
      random.one(
        () => random.pick(from.columns),
        () => `coalesce(${from.columns[1]}, 0)`,
      );
    const keys = Array.from({ length: random.below(3) }, key);
    const groups = {
      columns: keys.map((one) => (one.includes('(') ? `${one} --.k\n` : one)),
      depth: rows.depth,
      rows,
    };
    const by =
      keys.length === 0
        ? ''
        : ` GROUP BY ${random.pick([`${keys}`, `${keys}`, `ROLLUP (${keys})`])}`;
    return `SELECT ${this.#items(groups, row)}${tail}${by}${random.maybe(25, () => ` HAVING ${this.#condition(groups)}`)}`;
  }

  #from(
    outer: Place,
    joins: number,
    beside: readonly string[] = [],
  ): { sql: string; columns: string[] } {
    const random = this.#random;
    if (joins === 0) {
      const alias = `t${this.#names++}`;
      const lateral = { columns: beside, depth: Math.max(outer.depth - 1, 1) };
      const roll = random.below(100);
      let [sql, names] = random.pick(Object.entries(this.#tables));
      let aliases = '';
      if (outer.depth > 1 && roll < 25)
        [sql, names] = [`LATERAL (${this.#query(lateral, ROW)})`, ROW.join(' ')];
      else if (roll > 88) {
        const [first, second] = [1, 2].map(() => this.#leaf(lateral, 'int[]'));
        sql = random
          .pick([
            `unnest(${first}, ${second})`,
            `(SELECT i, n::int FROM unnest(${first}) WITH ORDINALITY u (i, n))`,
          ])
          .replace(/^\(/, 'LATERAL (');
        [names, aliases] = ['id k', ' (id, k)'];
      }
      return {
        sql: `${sql} ${alias}${aliases}`,
        columns: names.split(' ').map((name) => `${alias}.${name}`),
      };
    }
    const type = random.pick(JOINS);
    const nested = joins > 1 && random.chance(30) ? 1 : 0;
    const left = this.#from(outer, joins - 1 - nested);
    const right = this.#from(outer, nested, /RIGHT|FULL/.test(type) ? [] : left.columns);
    const columns = [...left.columns, ...right.columns];
    const join = `${left.sql} ${type} ${nested ? `(${right.sql})` : right.sql}`;
    const canShare = [left, right].every(
      (side) => side.columns.filter((name) => name.endsWith('.k')).length === 1,
    );
    if (canShare && random.chance(25)) return { sql: `${join} USING (k)`, columns };
    const equal = [left, right].map((side) =>
      random.pick(side.columns.filter((name) => typeOf(name) === 'int')),
    );
    const on =
      type === 'FULL JOIN' || random.chance(40)
        ? equal.join(' = ')
        : random.one(
            () => 'true',
            () => this.#condition({ columns, depth: 1 }),
          );
    return { sql: `${join} ON ${on}`, columns };
  }

  #leaf({ columns }: Place, type: Type): string {
    const random = this.#random;
    const fitting = columns.filter((name) => typeOf(name) === type);
    if (fitting.length > 0 && random.chance(85)) return random.pick(fitting);
    return random.pick([...LITERALS[type], ...LITERALS[type], `NULL::${type}`, `?::${type}`]);
  }

  #condition(place: Place): string {
    const random = this.#random;
    const inner = { ...place, depth: place.depth - 1, windows: false };
    const x = (type: Type = 'int') =>
      random.chance(65) ? this.#leaf(place, type) : `(${this.#expr(inner, type)})`;
    const test = () => `(${place.depth < 0 ? `${x()} = 1` : this.#condition(inner)})`;
    const not = random.maybe(40, () => 'NOT ');
    const operator = random.pick(['=', '<>', '<']);
    const quantifier = `${operator} ${random.pick(['ANY', 'ALL'])}`;
    const subquery = (row: string[]) =>
      `(${this.#query({ columns: place.rows ? [] : place.columns, depth: place.depth }, row)})`;
    return random.one(
      () => `${x(random.pick(['int', 'text', 'int[]']))} IS ${not}NULL`,
      () => `${x()} ${random.pick([operator, operator, `IS ${not}DISTINCT FROM`])} ${x()}`,
      () => `${test()} ${random.pick(['AND', 'OR'])} ${test()}`,
      () =>
        random.pick([
          `NOT ${test()}`,
          `${test()} IS ${not}${random.pick(['TRUE', 'FALSE', 'UNKNOWN'])}`,
        ]),
      () => `${not}${x()} ${quantifier} (${x('int[]')})`,
      () =>
        random.one(
          () => `${x()} ${not}BETWEEN ${random.pick(['', 'SYMMETRIC '])}${x()} AND ${x()}`,
          () => `${x()} ${not}IN (${random.list(1, 2, () => x())})`,
          () => `${x()} ${not}IN ?`,
          () => `${x('text')} ${not}LIKE ${x('text')}`,
          () => `${x('int[]')} || ${x('int[]')} @> ${x('int[]')}`,
          () =>
            `${not}(${x()}, ${x()}) ${random.one(
              () => `${operator} (${x()}, ${x()})`,
              () => 'IS NULL',
            )}`,
        ),
      () =>
        place.depth <= 0
          ? test()
          : random.one(
              () => `${not}EXISTS ${subquery(['i0'])}`,
              () => `${not}${x()} ${quantifier} ${subquery(['i0'])}`,
              () => `${not}(${x()}, ${x()}) ${quantifier} ${subquery(['i0', 'k1'])}`,
            ),
    );
  }

  #expr(place: Place, type: Type): string {
    const random = this.#random;
    if (place.depth < 0 || type === 'mood') return this.#leaf(place, type);
    const inner = { ...place, depth: place.depth - 1 };
    const x = (wanted: Type = type) =>
      `(${random.chance(55) ? this.#leaf(place, wanted) : this.#expr(inner, wanted)})`;
    const subquery = (name: string) =>
      `(${this.#query({ columns: place.rows ? [] : place.columns, depth: place.depth }, [name])})`;
    if (type !== 'jsonb' && place.rows && random.chance(55))
      return this.#aggregate(place.rows, type, '');
    if (type !== 'jsonb' && place.windows && random.chance(50)) {
      const over = ` OVER (ORDER BY ${this.#leaf(place, 'int')} ${random.pick(FRAMES)})`;
      const value = () => this.#leaf(place, type);
      return random.one(
        () => this.#aggregate({ ...place, windows: false }, type, over),
        () =>
          random.pick([
            `first_value(${value()})`,
            `lag(${value()})`,
            `lead(${value()}, 1, ${value()})`,
          ]) + over,
      );
    }
    const own: Record<string, (() => string)[]> = {
      int: [
        () => `${x()} ${random.pick(['+', '*', '&'])} ${x()}`,
        () => `(${this.#condition(inner)})::int`,
        () =>
          random.pick([
            `length(${x('text')})`,
            `cardinality(${x('int[]')})`,
            `array_length(${x('int[]')}, 1)`,
            `${x('int[]')}[1]`,
            `${x('jsonb')}::int`,
            `strict_one(${random.pick(['', x()])})`,
          ]),
        () => (place.depth > 0 ? subquery('i0') : x()),
      ],
      text: [
        () => `${x()} || ${x()}`,
        () =>
          random.pick([
            `lower(${x()})`,
            `concat(${x()})`,
            `substring(${x()} FROM 'x')`,
            `${x('jsonb')} ->> 'x'`,
            `${x('int')}::text`,
            `array_to_string(${x('int[]')}, ${x()})`,
            `concat_ws(',', VARIADIC ${x('int[]')})`,
            `(${x()} LIKE ANY (ARRAY[${x()}]))::text`,
          ]),
        () =>
          `CASE ${x('mood')} WHEN 'x' THEN ${x()}${random.maybe(70, () => ` WHEN 'y' THEN ${x()}`)} END`,
      ],
      'int[]': [
        () =>
          random.pick([
            `ARRAY[${x('int')}]`,
            `${x()} || ${x()}`,
            `${x()} || ${x('int')}`,
            `array_append(${x()}, ${x('int')})`,
            `(${x()})[1:${x('int')}]`,
            `array_replace(${x()}, 1, ${x('int')})`,
            `array_remove(${x()}, ${random.pick(['NULL', x('int')])})`,
          ]),
        () => (place.depth > 0 ? `ARRAY${subquery('i0')}` : x()),
      ],
      jsonb: [() => random.pick([`to_jsonb(${x('int')})`, `${x()} -> 'x'`, `nullif(${x()}, '1')`])],
    };
    return random.one(
      ...own[type],
      () => `${random.pick(['coalesce', 'coalesce', 'nullif', 'greatest'])}(${x()}, ${x()})`,
      () =>
        `CASE WHEN ${this.#condition(inner)} THEN ${x()}${random.maybe(75, () => ` ELSE ${x()}`)} END`,
    );
  }

  #aggregate({ columns }: Place, type: Type, over: string): string {
    const random = this.#random;
    const rows = { columns, depth: 0 };
    const x = this.#leaf(rows, type === 'text' ? type : 'int');
    const calls = {
      int: [`count(${x})`, `sum(${x})`, `max(${x})`],
      text: [`min(${x})`, `string_agg(${x}, '')`],
      'int[]': [`array_agg(${x})`],
    };
    const filter = random.maybe(25, () => ` FILTER (WHERE ${this.#condition(rows)})`);
    return `(${random.pick(calls[type])}${filter}${over})${type === 'int' ? '::int' : ''}`;
  }
}
