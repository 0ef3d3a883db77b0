import type { Session } from '../../database/session.js';
import { mapLeaves } from '../../values/copy-arguments.js';
import { KeyValueScope } from '../storage/values.js';

/** What became of a temporary key. */
export interface Alias {
  readonly at: number;
  /** Absent until the server has created the row. */
  readonly key?: unknown;
}

export const aliases = /* @__PURE__ */ new KeyValueScope<Alias>('temporary keys', '_tenon_keys');

/** Browsers have `crypto.randomUUID` on HTTPS pages only, and React Native has no `crypto`. */
export function randomUuid(): string {
  const bytes = globalThis.crypto?.getRandomValues(new Uint8Array(36));
  return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, (_, index: number) =>
    ((bytes?.[index] ?? Math.random() * 16) & 15).toString(16),
  );
}

/** Valid in a `uuid` or a 32-bit column, and unlike any key that a server hands out. */
export async function newTemporaryKey(
  tx: Session,
  kind: 'string' | 'number' | 'bigint',
): Promise<string | number | bigint> {
  const uuid = randomUuid();
  const integer = -(2 ** 30) - (parseInt(uuid.slice(0, 8), 16) % 2 ** 30);
  const key = { string: `00000000${uuid.slice(8)}`, number: integer, bigint: BigInt(integer) }[
    kind
  ];
  if (await aliases.get(tx, String(key))) return newTemporaryKey(tx, kind);
  await aliases.set(tx, [[String(key), { at: Date.now() }]]);
  return key;
}

/** A copy in which each key has given way to the server's, as text or as a number like itself. */
export function replaceKeys<Value>(value: Value, serverKey: (temporary: string) => unknown): Value {
  return mapLeaves(value, (leaf) => {
    const text = typeof leaf === 'object' ? '' : String(leaf);
    const key = /^(00000000-[\w-]{27}|-\d{10})$/.test(text) ? serverKey(text) : undefined;
    if (key === undefined) return leaf;
    return typeof leaf === 'string'
      ? String(key)
      : typeof leaf === 'bigint'
        ? BigInt(String(key))
        : key;
  });
}

/** The value with the server's keys for temporary ones, and those that the server has not replaced. */
export async function resolveKeys<Value>(
  session: Session,
  value: Value,
): Promise<{ value: Value; waiting: string[] }> {
  const candidates: string[] = [];
  replaceKeys(value, (temporary) => void candidates.push(temporary));
  const known = await aliases.getMany(session, candidates);
  const waiting = [...known]
    .filter(([, { key }]) => key === undefined)
    .map(([temporary]) => temporary);
  return {
    value: known.size === 0 ? value : replaceKeys(value, (temporary) => known.get(temporary)?.key),
    waiting,
  };
}

/** A page may still show a temporary key this long after it was replaced. */
const ALIAS_KEPT_MS = 7 * 864e5;

export async function dropOldAliases(tx: Session): Promise<void> {
  const old = [...(await aliases.all(tx))].filter(
    ([, { at, key }]) => key !== undefined && at < Date.now() - ALIAS_KEPT_MS,
  );
  await aliases.delete(
    tx,
    old.map(([temporary]) => temporary),
  );
}
