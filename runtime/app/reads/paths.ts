import { isPlainObject } from '../../values/copy-arguments.js';
import { valueAt, type KeyPath } from '../../values/paths.js';

export function listAt(root: unknown, path: KeyPath): readonly unknown[] {
  const list = valueAt(root, path);
  return Array.isArray(list) ? list : [];
}

/** The values of the arguments that are given and that no dotted path in `known` leads to. */
export function otherArguments(args: unknown, known: readonly string[], prefix = ''): unknown[] {
  return Object.entries(args ?? {}).flatMap(([key, value]: [string, unknown]) => {
    if (value === undefined || known.includes(prefix + key)) return [];
    return isPlainObject(value) ? otherArguments(value, known, `${prefix}${key}.`) : [value];
  });
}

/** Whether an argument's value leaves nothing out, as `state: 'all'` does. */
export function isWildcard(value: unknown): boolean {
  return value == null || (typeof value === 'string' && /^(all|any|\*)$/i.test(value));
}

export function isFiltered(args: unknown, unfiltered: readonly string[]): boolean {
  return !otherArguments(args, unfiltered).every(isWildcard);
}
