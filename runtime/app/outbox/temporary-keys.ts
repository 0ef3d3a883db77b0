import type { Session } from '../../database/session.js';
import { isPlainObject } from '../../values/copy-arguments.js';
import { KeyValueScope } from '../storage/values.js';
import type { TemporaryKind } from '../writes/write-spec.js';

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
  kind: TemporaryKind,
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

const TEMPORARY = /00000000-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}|-[12]\d{9}(?!\d)/gi;
/** Relay's global ids are a type and a key in base64. */
const ENCODED_ID = /^[A-Za-z\d+/]{15,120}={0,2}$/;

type ServerValue = (temporary: string) => unknown;

/**
 * A copy in which the server's values replace temporary ones: standing alone, as the key of a map,
 * inside text such as a link, or inside an encoded id.
 */
export function replaceKeys<Value>(value: Value, serverValue: ServerValue): Value {
  if (Array.isArray(value)) return value.map((item) => replaceKeys(item, serverValue)) as Value;
  if (typeof value === 'string') return replaceInText(value, serverValue) as Value;
  if (isPlainObject(value)) {
    return Object.fromEntries(replaceKeys(Object.entries(value), serverValue)) as Value;
  }
  if ((typeof value !== 'number' && typeof value !== 'bigint') || value > -(2 ** 30)) return value;
  const real = serverValue(String(value)) ?? value;
  return (typeof value === 'bigint' ? BigInt(String(real)) : real) as Value;
}

function replaceInText(text: string, serverValue: ServerValue): string {
  const replace = (plain: string): string =>
    plain.replace(TEMPORARY, (found) => String(serverValue(found.toLowerCase()) ?? found));
  if (!ENCODED_ID.test(text)) return replace(text);
  try {
    const plain = atob(text);
    return replace(plain) === plain ? text : btoa(replace(plain));
  } catch {
    return text;
  }
}

/** All that looks like a temporary value. Only those in `aliases` are. */
export function candidatesIn(value: unknown): string[] {
  const candidates = new Set<string>();
  replaceKeys(value, (temporary) => void candidates.add(temporary));
  return [...candidates];
}

/** The value with the server's keys for temporary ones, and those that the server has not replaced. */
export async function resolveKeys<Value>(
  session: Session,
  value: Value,
): Promise<{ value: Value; waiting: string[] }> {
  const known = await aliases.getMany(session, candidatesIn(value));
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
