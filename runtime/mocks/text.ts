const HOUR_MS = 3_600_000;

/** An hour in 2024 or 2025. It does not depend on the clock, so snapshots hold. */
export function dateOf(drawn: number): Date {
  return new Date(Date.UTC(2024, 0) + ((drawn * 25) % 17_519) * HOUR_MS);
}

/** Hosts and addresses are those that are set aside for documentation. */
function formatted(format: string, drawn: number): string | undefined {
  const count = drawn % 10_000;
  switch (format) {
    case 'date-time':
      return dateOf(drawn).toISOString();
    case 'date':
      return dateOf(drawn).toISOString().slice(0, 10);
    case 'time':
      return `${dateOf(drawn).toISOString().slice(11, 19)}Z`;
    case 'duration':
      return `PT${count}S`;
    case 'email':
      return `user${count}@example.com`;
    case 'uuid':
      return `${(drawn >>> 0).toString(16).padStart(8, '0')}-0000-4000-8000-000000000000`;
    case 'uri':
    case 'url':
    case 'uri-reference':
      return `https://example.com/${count}`;
    case 'hostname':
      return `host${count}.example.com`;
    case 'ipv4':
      return `192.0.2.${1 + (drawn % 254)}`;
    case 'ipv6':
      return `2001:db8::${count.toString(16)}`;
    case 'byte':
      return btoa(`file ${count}`);
    case 'decimal':
    case 'int32':
    case 'int64':
    case 'uint64':
      return `${count}`;
    default:
      return undefined;
  }
}

/** Text in its format, or else named after its key, as `title-42`. */
export function textOf(
  { text, min = 0, max = Infinity }: { text: string; min?: number; max?: number },
  key: string,
  drawn: number,
): string {
  const whole = formatted(text, drawn) ?? `${key.replace(/\W/g, '')}-${drawn % 10_000}`;
  // The end is kept, since that is where the items of a list differ.
  return whole.slice(Math.max(0, whole.length - max)).padEnd(min, 'x');
}
