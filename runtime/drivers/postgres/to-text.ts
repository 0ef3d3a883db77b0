import type { TextValue } from './backend.js';
import { preciseIso } from '../../database/microseconds.js';
import { json } from '../../database/to-sql.js';

const HEX = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) =>
  byte.toString(16).padStart(2, '0'),
);

/** A parameter in PostgreSQL's text format. Nothing here depends on the process's time zone. */
export function toText(value: unknown): TextValue {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return null;
  if (typeof value !== 'object') return Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof Date) return timestampText(value);
  if (value instanceof Uint8Array) return byteaText(value);
  return Array.isArray(value) ? arrayText(value) : json(value);
}

/** In UTC, since a `timestamp` column ignores the zone. */
function timestampText(date: Date): string {
  const iso = preciseIso(date);
  const year = date.getUTCFullYear();
  if (year >= 1 && year <= 9999) return iso;
  // PostgreSQL has neither a year 0 nor signed years.
  const digits = String(year < 1 ? 1 - year : year).padStart(4, '0');
  return `${digits}${iso.slice(iso.indexOf('-', 1))}${year < 1 ? ' BC' : ''}`;
}

function byteaText(bytes: Uint8Array): string {
  let text = '\\x';
  for (const byte of bytes) text += HEX[byte];
  return text;
}

function arrayText(items: readonly unknown[]): string {
  return `{${Array.from(items, itemText).join(',')}}`;
}

function itemText(item: unknown): string {
  if (Array.isArray(item)) return arrayText(item);
  const text = toText(item);
  return text === null ? 'NULL' : `"${text.replace(/["\\]/g, '\\$&')}"`;
}
