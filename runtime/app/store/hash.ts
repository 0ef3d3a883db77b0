import { freeze } from './tagged-json.js';

/** A quick 52-bit hash of stored values. It is kept in the database, so it must never change. */
export function hash(values: readonly unknown[], positions: readonly number[] = [0]): number {
  let low = 0x811c9dc5;
  let high = 0x2545f491;
  for (const position of positions) {
    const value = values[position];
    // Skipping NULL lets a migration add a nullable column without changing any hash.
    if (value === null) continue;
    const text = typeof value === 'object' ? freeze(value) : String(value);
    for (let index = 0; index <= text.length; index++) {
      const unit = index < text.length ? text.charCodeAt(index) : -1;
      low = Math.imul(low ^ unit, 0x01000193);
      high = Math.imul(high ^ unit, 0x5bd1e995);
      high ^= high >>> 15;
    }
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}
