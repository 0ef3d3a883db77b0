import type { Adapter } from '../values/adapter.js';
import { parseDate } from '../values/parse-date.js';

/** For generated code: ISO 8601 text, in UTC unless it says otherwise, or epoch milliseconds. */
export const dateScalar: Adapter<Date, unknown> = {
  decode(stored) {
    const date = parseDate(stored);
    if (date === undefined) throw new TypeError('expected an ISO 8601 date');
    return date;
  },
  encode: (date) => date.toISOString(),
};

/** For generated code: a whole number, read from a string or a number and sent as a string. */
export const bigintScalar: Adapter<bigint, unknown> = {
  decode(stored) {
    const isExact =
      typeof stored === 'string' ? /^-?\d+$/.test(stored) : Number.isSafeInteger(stored);
    if (!isExact) throw new TypeError('expected a whole number with all its digits');
    return BigInt(String(stored));
  },
  encode: (value) => String(value),
};

/** For generated code: turns what the server has added since into `'%other'`. */
export function knownValues(values: readonly string[]): Adapter<string, string> {
  return {
    decode: (stored) => (values.includes(stored) ? stored : '%other'),
    encode: (value) => value,
  };
}
