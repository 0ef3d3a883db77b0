export function dateAsText(value: Date): string {
  return value.toISOString();
}

export function dateAsNumber(value: Date): number {
  const time = value.getTime();
  // SQLite would store NaN as NULL.
  if (Number.isNaN(time)) throw new RangeError('Invalid time value');
  return time;
}

/** The column turns an integer into text by itself, but no engine binds one past 64 bits. */
export function bigintAsText(value: bigint): bigint | string {
  return BigInt.asIntN(64, value) === value ? value : String(value);
}

/** A `bigint` is written as a JSON number, with all its digits. */
export function json(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    const mark = `bigint ${Math.random()} `;
    const marked = JSON.stringify(value, (_, item: unknown) =>
      typeof item === 'bigint' ? mark + String(item) : item,
    );
    return marked.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
  }
}

/** A list of stored values as the JSON text that `json_each` reads, with blobs as hex. */
export function list(values: readonly unknown[]): string {
  return `[${values.map(listItem).join(',')}]`;
}

function listItem(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return list(value);
  if (value instanceof Uint8Array) {
    return `"${Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('')}"`;
  }
  return JSON.stringify(value ?? null);
}
