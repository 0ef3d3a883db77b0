/**
 * A copy with a `bigint` for each integer whose digits a `number` has changed. A `Float` is never
 * one. `spelt` is the same value with its numbers as text.
 */
export function withDigits(value: unknown, spelt: unknown): unknown {
  if (typeof value === 'number') return isRounded(String(spelt)) ? BigInt(String(spelt)) : value;
  if (typeof value !== 'object' || value === null) return value;
  const inner = Object(spelt) as Record<string, unknown>;
  if (Array.isArray(value)) return value.map((item, index) => withDigits(item, inner[index]));
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, withDigits(item, inner[key])]),
  );
}

/** A double is printed either with its exact digits, or with the fewest that tell it from others. */
function isRounded(token: string): boolean {
  if (!/^-?\d{16,}$/.test(token)) return false;
  const value = Number(token);
  if (!Number.isFinite(value)) return true;
  const shortest = value.toExponential().replace(/\.|e.*/g, '');
  return BigInt(value) !== BigInt(token) && shortest !== token.replace(/0+$/, '');
}
