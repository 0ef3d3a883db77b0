/** Whether two results are equal as data: rows, blobs, dates and parsed JSON. */
export function sameValue(left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return false;
  if (left.constructor !== right.constructor) return false;
  if (left instanceof Date) return left.getTime() === (right as Date).getTime();
  if (!Array.isArray(left) && !(left instanceof Uint8Array)) {
    return sameValue(Object.entries(left), Object.entries(right));
  }
  const other = right as ArrayLike<unknown>;
  if (left.length !== other.length) return false;
  for (let index = 0; index < left.length; index++) {
    if (!sameValue(left[index], other[index])) return false;
  }
  return true;
}
