/** The keys that lead into a value. */
export type KeyPath = readonly string[];

export function valueAt(root: unknown, path: KeyPath | undefined): unknown {
  return path?.reduce<unknown>(
    (value, key) => (value == null ? undefined : Object(value)[key]),
    root,
  );
}

/** A copy of `root` that has `value` at the path. */
export function withValue(root: unknown, [key, ...rest]: KeyPath, value: unknown): unknown {
  return key === undefined
    ? value
    : { ...(root as object), [key]: withValue(valueAt(root, [key]), rest, value) };
}
