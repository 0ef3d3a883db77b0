import type { Adapter } from '../values/adapter.js';

const ISO_DATE =
  /^([+-]\d{6}|\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** For generated code: ISO 8601 text, in UTC unless it says otherwise, or epoch milliseconds. */
export const dateScalar: Adapter<Date, unknown> = {
  decode(stored) {
    const date = new Date(typeof stored === 'number' ? stored : epochMs(stored));
    if (Number.isNaN(date.getTime())) throw new TypeError('expected an ISO 8601 date');
    return date;
  },
  encode: (date) => date.toISOString(),
};

/** `Date` by itself takes almost any text, reads some in local time, and rolls 30 February over. */
function epochMs(text: unknown): number {
  const parts = typeof text === 'string' ? ISO_DATE.exec(text) : null;
  if (parts === null) return NaN;
  const [, year, month, day, time = '00:00', zone = 'Z'] = parts;
  const date = `${year}-${month}-${day}`;
  if (new Date(date).getUTCDate() !== Number(day)) return NaN;
  const offset =
    zone.length === 1 ? 'Z' : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  return Date.parse(`${date}T${time}${offset}`);
}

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
