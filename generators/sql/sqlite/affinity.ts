import type { ValueType } from '../../ir/database.js';
import type { InferredValue } from '../infer/value.js';
import {
  BIGINT,
  BOOLEAN,
  BYTES,
  INTEGER,
  isInteger,
  NUMBER,
  STRING,
  STRING_OR_NUMBER,
  UNKNOWN,
} from '../infer/value-types.js';

/**
 * SQLite's rules for the affinity of a type name, in the order it tries them. Any other name is
 * numeric.
 */
const AFFINITIES: readonly (readonly [RegExp, ValueType])[] = [
  [/INT/i, INTEGER],
  [/CHAR|CLOB|TEXT/i, STRING],
  [/BLOB/i, BYTES],
  [/REAL|FLOA|DOUB/i, NUMBER],
];

/** Type names that have numeric affinity in SQLite, with the type that users intend by each. */
const NUMERIC_NAMES: readonly (readonly [RegExp, ValueType])[] = [
  [/^BOOL(EAN)?\b/i, BOOLEAN],
  [/^(DATE|DATETIME|TIME|TIMESTAMP|TIMESTAMPTZ|UUID|GUID)\b/i, STRING],
  [/^(NUMERIC|NUMBER|DECIMAL|DEC|MONEY|BIT)\b/i, NUMBER],
  [/^(ANY|JSONB|)$/i, UNKNOWN],
  [/BINARY|BYTEA/i, BYTES],
];

function lookUp(name: string, table: typeof AFFINITIES): ValueType | undefined {
  return table.find(([pattern]) => pattern.test(name))?.[1];
}

/**
 * The type of a column's values. A column declared as JSON or the like stores numeric-looking text
 * as a number.
 */
export function typeOfColumn(declaredType: string): ValueType {
  return (
    lookUp(declaredType, AFFINITIES) ?? lookUp(declaredType, NUMERIC_NAMES) ?? STRING_OR_NUMBER
  );
}

/** CAST knows only affinities: a cast to DATE gives a number. */
export function typeOfCast(name: string, { type }: InferredValue): ValueType {
  const affinity = lookUp(name, AFFINITIES);
  if (type.kind === 'bigint' && (affinity ?? INTEGER) === INTEGER) return BIGINT;
  if (affinity !== undefined) return affinity;
  return typeOfColumn(name) === BOOLEAN && isInteger(type) ? BOOLEAN : NUMBER;
}
