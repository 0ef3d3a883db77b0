import { bytesOf, isBlob, makeBlob, nameOfBlob, viewOf } from '../../values/blobs.js';
import { toLatin1 } from '../../values/text.js';

/** The key of an object that stands for a value that JSON lacks. It is part of the stored format. */
const TAG = '$tenon';

type Tagged = readonly [kind: string, value: never, type?: string | null, name?: string | null];

function toBase64(bytes: Uint8Array): string {
  return btoa(toLatin1(bytes));
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** Looking first is several times quicker than copying, or than a replacer. */
function isPlainJson(value: unknown): boolean {
  if (typeof value !== 'object' || value === null)
    return typeof value !== 'bigint' && typeof value !== 'function';
  if (Array.isArray(value)) return value.every(isPlainJson);
  return value.constructor === Object && !(TAG in value) && Object.values(value).every(isPlainJson);
}

interface Options {
  /** Equal values give equal text, whatever the order of their keys. */
  readonly sorted?: boolean;
  readonly blobs?: Map<Blob, string>;
}

/** JSON that also holds dates, bigints and bytes. Of a blob that is not in `blobs`, only its size. */
export function serialize(root: unknown, options: Options = {}): string {
  return JSON.stringify(toTagged(root, options));
}

function toTagged(item: unknown, options: Options): unknown {
  const { sorted, blobs } = options;
  if (typeof item === 'bigint') return { [TAG]: ['bigint', String(item)] };
  if (typeof item !== 'object' || item === null || (!sorted && isPlainJson(item))) return item;
  if (Array.isArray(item)) return item.map((inner) => toTagged(inner, options));
  if (item instanceof Date) return { [TAG]: ['date', item.getTime()] };
  if (ArrayBuffer.isView(item) || item instanceof ArrayBuffer)
    return { [TAG]: ['bytes', toBase64(viewOf(item))] };
  if (isBlob(item)) {
    if (!blobs?.has(item)) blobs?.set(item, '');
    return { [TAG]: ['blob', blobs?.get(item) ?? item.size, item.type, nameOfBlob(item)] };
  }
  if ([Number, String, Boolean].some((box) => item instanceof box)) return item;
  const json: unknown =
    'toJSON' in item && typeof item.toJSON === 'function' ? item.toJSON() : item;
  if (json !== item) return toTagged(json, options);
  const entries = Object.entries(item).map(
    ([key, inner]) => [key, toTagged(inner, options)] as const,
  );
  if (TAG in item) return { [TAG]: ['object', entries] };
  return Object.fromEntries(sorted ? entries.sort(([a], [b]) => (a < b ? -1 : 1)) : entries);
}

/** Like `serialize`, with the contents of blobs. */
export async function serializeWithBlobs(root: unknown, sorted = false): Promise<string> {
  const blobs = new Map<Blob, string>();
  const text = serialize(root, { sorted, blobs });
  for (const blob of blobs.keys()) blobs.set(blob, toBase64(await bytesOf(blob)));
  return blobs.size === 0 ? text : serialize(root, { sorted, blobs });
}

export function deserialize<Value>(text: string): Value {
  const value: unknown = JSON.parse(text);
  return (text.includes(TAG) ? revive(value) : value) as Value;
}

function revive(item: unknown): unknown {
  if (typeof item !== 'object' || item === null) return item;
  if (Array.isArray(item)) return item.map(revive);
  if (!(TAG in item))
    return Object.fromEntries(revive(Object.entries(item)) as [string, unknown][]);
  const [kind, value, type, name] = item[TAG] as Tagged;
  if (kind === 'date') return new Date(value);
  if (kind === 'bigint') return BigInt(value);
  if (kind === 'object') return Object.fromEntries(revive(value) as [string, unknown][]);
  const bytes = fromBase64(value);
  if (kind === 'bytes') return bytes;
  return makeBlob([bytes], type ?? '', name ?? undefined);
}
