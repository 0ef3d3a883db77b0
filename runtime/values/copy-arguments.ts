export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // The last test is for another realm's objects, such as Jest gets from Node's built-ins.
  return prototype === Object.prototype || !prototype || Object.getPrototypeOf(prototype) === null;
}

/** A copy of the lists and plain objects in a value, with each other part changed. */
export function mapLeaves<Value>(value: Value, change: (leaf: unknown) => unknown): Value {
  if (Array.isArray(value)) return value.map((item: unknown) => mapLeaves(item, change)) as Value;
  if (!isPlainObject(value)) return change(value) as Value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, mapLeaves(item, change)]),
  ) as Value;
}

/** A call's arguments as they are now, whatever the caller does with them next. */
export function copyArguments(args: unknown): unknown {
  return mapLeaves(args, (leaf) => (leaf instanceof Date ? new Date(leaf) : leaf));
}
