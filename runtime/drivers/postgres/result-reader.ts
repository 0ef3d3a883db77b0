import type { SqlResult } from '../../database/driver.js';
import type { TextConnection, TextResult } from './backend.js';
import { arrayParser, parseBytea, parseTimestamp, type Parser } from './from-text.js';

/** The object ids of a type and of its array, and its parser; `null` when it stays text. */
const BUILT_IN: readonly (readonly [number, number, Parser | null])[] = [
  [16, 1000, (text) => text === 't'], // bool
  [17, 1001, parseBytea],
  [19, 1003, null], // name
  [20, 1016, BigInt], // int8
  [21, 1005, Number], // int2
  [23, 1007, Number], // int4
  [25, 1009, null], // text
  [26, 1028, Number], // oid
  [114, 199, (text) => JSON.parse(text)], // json
  [700, 1021, Number], // float4
  [701, 1022, Number], // float8
  [1042, 1014, null], // bpchar
  [1043, 1015, null], // varchar
  [1082, 1182, null], // date
  [1114, 1115, parseTimestamp], // timestamp
  [1184, 1185, parseTimestamp], // timestamptz
  [1700, 1231, null], // numeric
  [2950, 2951, null], // uuid
  [3802, 3807, (text) => JSON.parse(text)], // jsonb
];

/** An array of JSON is still taken apart when its items stay text. */
const UNPARSED_JSON = /* @__PURE__ */ new Map([
  [199, arrayParser(null)],
  [3807, arrayParser(null)],
]);

const DESCRIBE_TYPE = `SELECT own.typbasetype, item.oid, item.typdelim
FROM pg_catalog.pg_type own LEFT JOIN pg_catalog.pg_type item ON item.typarray = own.oid
WHERE own.oid = $1`;

/** Turns the text of results into values, whatever parsers `pg` or PGlite has been given. */
export class ResultReader {
  readonly #parsers = new Map<number, Parser | null>(
    BUILT_IN.flatMap(([type, arrayType, parse]) => [
      [type, parse],
      [arrayType, arrayParser(parse)],
    ]),
  );

  /**
   * The ids of types that are not built in differ between databases, so each is looked up once on
   * `connection`.
   */
  read(
    result: TextResult,
    connection: TextConnection,
    unparsed?: readonly number[],
  ): SqlResult | Promise<SqlResult> {
    const { fields, command, rowCount } = result;
    const rows = result.rows as unknown[][];
    const unknown = rows.length > 0 && fields.find((field) => !this.#parsers.has(field.dataTypeID));
    if (unknown) {
      return this.#learn(unknown.dataTypeID, connection).then(() =>
        this.read(result, connection, unparsed),
      );
    }
    const columns = fields.map(({ name, dataTypeID }, index) => {
      const parse = unparsed?.includes(index)
        ? UNPARSED_JSON.get(dataTypeID)
        : this.#parsers.get(dataTypeID);
      if (parse) {
        for (const row of rows) if (row[index] !== null) row[index] = parse(row[index] as string);
      }
      return name;
    });
    return {
      columns,
      rows,
      changes: command === 'SELECT' || command === 'FETCH' ? 0 : (rowCount ?? 0),
      lastInsertId: 0,
    };
  }

  async #learn(type: number, connection: TextConnection): Promise<Parser | null> {
    let parse = this.#parsers.get(type);
    if (parse !== undefined) return parse;
    const { rows } = await connection.query({ sql: DESCRIBE_TYPE, once: true }, [String(type)]);
    const [base, item, delimiter] = (rows[0] ?? []) as (string | null)[];
    if (item) parse = arrayParser(await this.#learn(Number(item), connection), delimiter ?? ',');
    else parse = Number(base) ? await this.#learn(Number(base), connection) : null;
    this.#parsers.set(type, parse);
    return parse;
  }
}
