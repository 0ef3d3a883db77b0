import { sameValue } from '../../values/same-value.js';

/** Whether two results are surely equal. An adapter's value that hides its contents never is. */
export function sameData(left: unknown, right: unknown): boolean {
  return sameValue(left, right) && isTransparent(left);
}

function isTransparent(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (value instanceof Date || value instanceof Uint8Array) return true;
  const parts = Object.values(value);
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  return (isPlain || parts.length > 0) && parts.every(isTransparent);
}
