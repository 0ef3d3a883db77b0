import { sharedMap } from '../../../values/across-copies.js';
import { isPlainObject } from '../../../values/copy-arguments.js';
import { sameValue } from '../../../values/same-value.js';
import { valueAt, type KeyPath } from '../../../values/paths.js';
import type { Store } from '../../cache/store.js';
import { serialize } from '../../storage/tagged-json.js';

const identities = /* @__PURE__ */ sharedMap<string>('rowKeys');
const firstNames = /* @__PURE__ */ new WeakMap<Store, Map<string, string>>();

/**
 * A key for drawing a row of a repository's result in a list. Unlike the row's own key, it stays the
 * same when the server's key replaces a temporary one. It is `undefined` for any other object.
 *
 *     data.map((issue) => <Issue key={rowKey(issue)} issue={issue} />)
 */
export function rowKey(row: object): string | undefined {
  // The second is the row behind one of Vue's proxies.
  return identities.get(row) ?? identities.get(Object(row).__v_raw);
}

/** Notes which row each object was made from. */
export function identify(store: Store, origins: ReadonlyMap<unknown, string>): void {
  const renamed = firstNames.get(store);
  origins.forEach((origin, row) => {
    if (row) identities.set(row, renamed?.get(origin) ?? origin);
  });
}

/** Has a row go on under the identity that it had with its temporary key. */
export function keepIdentity(store: Store, origin: string, first: string): void {
  firstNames.set(store, (firstNames.get(store) ?? new Map<string, string>()).set(origin, first));
}

/** What tells an item from the others in its list, if anything does. `at` leads to its subject. */
export function identityOf(item: unknown, at: KeyPath | false): string | undefined {
  const subject = at ? valueAt(item, at) : undefined;
  if (typeof subject !== 'object' || subject === null) return undefined;
  const { id, __typename } = subject as Record<string, unknown>;
  return identities.get(subject) ?? (id == null ? undefined : serialize([__typename, id]));
}

/** A copy of `root` with another value at the path, in which rows keep their identities. */
export function withPart(root: unknown, [key, ...rest]: KeyPath, value: unknown): unknown {
  if (key === undefined) return value;
  const copy = { ...(root as object), [key]: withPart(valueAt(root, [key]), rest, value) };
  return asSameRow(root as object, copy);
}

function asSameRow(original: object, copy: object): object {
  const identity = identities.get(original);
  if (identity !== undefined) identities.set(copy, identity);
  return copy;
}

/** `next`, made of the parts of `previous` that are equal, so that a UI draws only what differs. */
export function reuse(previous: unknown, next: unknown): unknown {
  if (previous === next) return next;
  if (Array.isArray(previous) && Array.isArray(next)) return reuseItems(previous, next);
  if (!isPlainObject(previous) || !isPlainObject(next))
    return sameValue(previous, next) && isTransparent(next) ? previous : next;
  const [old, own] = [previous, next] as [Record<string, unknown>, Record<string, unknown>];
  const entries = Object.keys(own).map((key) => [key, reuse(old[key], own[key])] as const);
  const isSame =
    entries.length === Object.keys(old).length &&
    entries.every(([key, value]) => Object.hasOwn(old, key) && Object.is(value, old[key]));
  return isSame ? old : asSameRow(own, Object.fromEntries(entries));
}

function reuseItems(previous: readonly unknown[], next: readonly unknown[]): readonly unknown[] {
  let start = 0;
  while (start < previous.length && previous[start] === next[start]) start++;
  // Items may have moved, so each is compared with the one that has its identity or its contents.
  const nameOf = (item: unknown): unknown =>
    identityOf(item, []) ?? identityOf(item, ['node']) ?? serialize(item);
  let byName: Map<unknown, unknown> | undefined;
  let items: unknown[] | undefined;
  let isSame = previous.length === next.length;
  for (let index = start; index < next.length && start < previous.length; index++) {
    let item = reuse(previous[index], next[index]);
    if (item !== previous[index]) {
      isSame = false;
      byName ??= new Map(previous.slice(start).map((old) => [nameOf(old), old]));
      const moved = byName.get(nameOf(next[index]));
      if (moved !== undefined) item = reuse(moved, next[index]);
    }
    (items ??= [...next])[index] = item;
  }
  return isSame ? previous : (items ?? next);
}

/** An adapter's value that hides its contents is never known to be equal to another. */
function isTransparent(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (value instanceof Date || value instanceof Uint8Array) return true;
  const parts = Object.values(value);
  const isPlain = Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
  return (isPlain || parts.length > 0) && parts.every(isTransparent);
}
