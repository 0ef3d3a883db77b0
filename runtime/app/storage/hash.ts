import { serialize } from './tagged-json.js';

/** A quick 52-bit hash of stored values. It is kept in the database, so it must never change. */
export function hash(values: readonly unknown[], positions: readonly number[] = [0]): number {
  let low = 0x811c9dc5 | 0;
  let high = 0x2545f491;
  for (const position of positions) {
    const value = values[position];
    // Skipping NULL lets a migration add a nullable column without changing any hash.
    if (value === null) continue;
    const text = typeof value === 'object' ? serialize(value) : String(value);
    const { length } = text;
    low = Math.imul(low ^ position ^ (length << 8), 0x01000193);
    for (let index = 0; index < length; index += 2) {
      const pair =
        text.charCodeAt(index) | (index + 1 < length ? text.charCodeAt(index + 1) << 16 : 0);
      low = Math.imul(low ^ pair, 0x85ebca6b);
      low ^= low >>> 13;
      high = Math.imul(high ^ pair, 0x5bd1e995);
      high ^= high >>> 15;
    }
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
