// expo-sqlite carries every number as a double. iOS binds 5 as 5.0, Android binds 1e300 as the
// largest integer, and both round a 64-bit integer that they read. Its web build overwrites a blob
// when it reads the next row. So the SQL converts instead.
import type { SqlResult } from '../../database/driver.js';
import { keywordOf, sqlWords, type Word } from '../../database/migrate/sql-words.js';

const PLACEHOLDER = /--.*|\/\*[^]*?\*\/|'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|\?(\d*)/g;
/** Dividing by a power of two is exact. */
const SCALE = 2 ** -512;

/** Gives each `?` its number, so that a part of the statement can be repeated. */
export function numberPlaceholders(sql: string): { sql: string; count: number } {
  let count = 0;
  const numbered = sql.replace(PLACEHOLDER, (whole, number?: string) => {
    if (number === undefined) return whole;
    count = number === '' ? count + 1 : Math.max(count, Number(number));
    return `?${number || count}`;
  });
  return { sql: numbered, count };
}

/** A statement with numbered placeholders, rewritten so that each value arrives as it is. */
export function bindExactly(
  sql: string,
  parameters: readonly unknown[],
): { sql: string; values: unknown[] } {
  const values: unknown[] = [];
  const rewritten = sql.replace(PLACEHOLDER, (whole, number?: string) => {
    if (number === undefined) return whole;
    const [expression, ...bound] = carried(parameters[Number(number) - 1]);
    values.push(...bound);
    return expression;
  });
  return { sql: rewritten, values };
}

function carried(value: unknown): [expression: string, ...values: unknown[]] {
  // The `+` takes away the cast's affinity, which would change how a comparison treats a text column.
  const integer = '(+CAST(? AS INTEGER))';
  if (typeof value === 'bigint') {
    if (BigInt.asIntN(64, value) !== value) throw new RangeError('An integer is past 64 bits.');
    return [integer, String(value)];
  }
  if (Number.isSafeInteger(value)) return [integer, value];
  if (Number.isInteger(value))
    return ['(? / ? / ?)', (value as number) * SCALE * SCALE, SCALE, SCALE];
  if (typeof value === 'string' && value.includes('\0'))
    throw new RangeError('expo-sqlite would cut this text short at its NUL character.');
  if (typeof value !== 'object' || value === null) return ['?', value];
  if (!ArrayBuffer.isView(value))
    throw new TypeError('SQLite takes only numbers, strings, bigints, byte arrays and null.');
  // An empty array has no address, so it would be bound as NULL.
  if (value.byteLength === 0) return ["(x'')"];
  return ['?', new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice()];
}

/** Whether a number that was read may be an integer that has lost digits. */
export function mayBeRounded(value: unknown): boolean {
  return typeof value === 'number' && Math.abs(value) >= 2 ** 53 && Math.abs(value) <= 2 ** 63;
}

/** A large integer's digits and, if `withBlobs`, a blob in hex. For any other value, NULL. */
function textOf(value: string, withBlobs: boolean): string {
  const safe = Number.MAX_SAFE_INTEGER;
  const integer = `WHEN typeof(${value}) = 'integer' AND (${value}) NOT BETWEEN -${safe} AND ${safe} THEN CAST((${value}) AS TEXT)`;
  const blob = withBlobs ? ` WHEN typeof(${value}) = 'blob' THEN hex(${value})` : '';
  return `CASE ${integer}${blob} END`;
}

/** Folds the second half of each row, its values as text, into the first. */
export function fromTexts(result: SqlResult): SqlResult {
  const width = result.columns.length / 2;
  const rows = result.rows.map((row) =>
    row.slice(0, width).map((value, index) => {
      const text = row[width + index];
      if (typeof text !== 'string') return value;
      if (!(value instanceof Uint8Array)) return BigInt(text);
      return Uint8Array.from(text.match(/../g) ?? [], (pair) => parseInt(pair, 16));
    }),
  );
  return { ...result, columns: result.columns.slice(0, width), rows };
}

/** A query whose rows are twice as wide: the values, and then each as text where that is needed. */
export function queryWithTexts(sql: string, width: number, withBlobs: boolean): string {
  const names = Array.from({ length: width }, (_, index) => `c${index}`);
  const query = sql.slice(0, sqlWords(sql).at(-1)?.end);
  return `WITH _tenon_rows(${names.join(', ')}) AS MATERIALIZED (${query}) SELECT *, ${names.map((name) => textOf(name, withBlobs)).join(', ')} FROM _tenon_rows`;
}

/** The same for a write with `RETURNING`, which cannot be run a second time. */
export function writeWithTexts(
  sql: string,
  columns: readonly string[],
  withBlobs: boolean,
): string {
  const words = sqlWords(sql);
  const items: Word[][] = [[]];
  for (const word of words.slice(words.findIndex((one) => keywordOf(one) === 'returning') + 1)) {
    if (keywordOf(word) === ',') items.push([]);
    else items.at(-1)?.push(word);
  }
  const isStar = (item: Word[]): boolean => keywordOf(item[0]) === '*';
  const stars = items.filter(isStar).length;
  const starWidth = (columns.length - items.length + stars) / stars;
  const expressions: string[] = [];
  for (const item of items) {
    const names = columns.slice(
      expressions.length,
      expressions.length + (isStar(item) ? starWidth : 1),
    );
    if (isStar(item)) expressions.push(...names.map((name) => `"${name.replaceAll('"', '""')}"`));
    else expressions.push(sql.slice(item[0]?.start, lastOfExpression(item, names[0])?.end));
  }
  return `${sql.slice(0, words.at(-1)?.end)}, ${expressions.map((one) => textOf(one, withBlobs)).join(', ')}`;
}

/** The word before the column's alias, if it has one. */
function lastOfExpression(item: readonly Word[], name = ''): Word | undefined {
  const before = keywordOf(item.at(-2));
  if (before === 'as') return item.at(-3);
  const isAlias = item.length > 1 && before !== '.' && item.at(-1)?.text === name.toLowerCase();
  return item.at(isAlias ? -2 : -1);
}
