/** Milliseconds, or a number with a unit: `'30s'`, `'5m'`, `'1h'`, `'7d'`, `'2w'`. */
export type Age = number | `${number}${'ms' | 's' | 'm' | 'h' | 'd' | 'w'}`;

const UNITS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1e3,
  m: 6e4,
  h: 36e5,
  d: 864e5,
  w: 6048e5,
};

export function toMilliseconds(age: Age): number {
  const [, count, unit = ''] = /^([\d.]+)(ms|[smhdw])$/.exec(String(age)) ?? [];
  const milliseconds = typeof age === 'number' ? age : Number(count) * (UNITS[unit] ?? NaN);
  if (milliseconds >= 0) return milliseconds;
  throw new RangeError(
    `Expected an age such as '30s', '5m', '1h' or '7d', but got ${String(age)}.`,
  );
}
