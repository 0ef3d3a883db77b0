/** A number where one can hold the integer. */
export function narrowInteger(value: number | bigint): number | bigint {
  const narrow = Number(value);
  return Number.isSafeInteger(narrow) ? narrow : value;
}

/** A value as `SqlResult` promises it, from an engine that gives `bigint`s and `Buffer`s. */
export function fromEngine(value: unknown): unknown {
  if (typeof value === 'bigint') return narrowInteger(value);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  return value instanceof Uint8Array && value.constructor !== Uint8Array
    ? new Uint8Array(value)
    : value;
}

/** Making a `bigint` takes a tenth as long as a whole insert, and most integers are small. */
const SMALL = /* @__PURE__ */ Array.from({ length: 256 }, (_, value) => BigInt(value));

/** For engines that bind every number as a real, which would make `5 / ?` and `'' || ?` wrong. */
export function wholeAsBigInt(value: unknown): unknown {
  if (typeof value !== 'number' || !Number.isSafeInteger(value)) return value;
  return value >= 0 && value < SMALL.length ? SMALL[value] : BigInt(value);
}
