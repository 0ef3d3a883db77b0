/** The key of an object that stands for a value that JSON lacks. It is part of the stored format. */
const TAG = '$tenon';

type Tagged = readonly [kind: string, value: never, type?: string, name?: string];

function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  }
  return btoa(text);
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

/** Looking first is several times quicker than giving `JSON.stringify` a replacer. */
function isPlainJson(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'bigint';
  if (Array.isArray(value)) return value.every(isPlainJson);
  return value.constructor === Object && !(TAG in value) && Object.values(value).every(isPlainJson);
}

interface Options {
  /** Equal values give equal text, whatever the order of their keys. */
  readonly sorted?: boolean;
  readonly blobs?: Map<Blob, string>;
}

/** JSON that also holds dates, bigints and bytes. Of a blob that is not in `blobs`, only its size. */
export function freeze(root: unknown, { sorted, blobs }: Options = {}): string {
  if (!sorted && isPlainJson(root)) return JSON.stringify(root);
  return JSON.stringify(root, function (this: Record<string, unknown>, key, value: unknown) {
    if (typeof value === 'bigint') return { [TAG]: ['bigint', String(value)] };
    // `value` is what `toJSON` gave.
    const own = this[key];
    if (typeof own !== 'object' || own === null || Array.isArray(own)) return value;
    if (own instanceof Date) return { [TAG]: ['date', own.getTime()] };
    if (own instanceof Uint8Array) return { [TAG]: ['bytes', toBase64(own)] };
    if (typeof Blob !== 'undefined' && own instanceof Blob) {
      if (!blobs?.has(own)) blobs?.set(own, '');
      return { [TAG]: ['blob', blobs?.get(own) ?? own.size, own.type, (own as File).name] };
    }
    if (own !== value) return value;
    if (TAG in own) return { [TAG]: ['object', Object.entries(own)] };
    return sorted
      ? Object.fromEntries(Object.entries(own).sort(([a], [b]) => (a < b ? -1 : 1)))
      : own;
  });
}

/** Like `freeze`, with the contents of blobs. */
export async function freezeWhole(root: unknown, sorted = false): Promise<string> {
  const blobs = new Map<Blob, string>();
  const text = freeze(root, { sorted, blobs });
  for (const blob of blobs.keys())
    blobs.set(blob, toBase64(new Uint8Array(await blob.arrayBuffer())));
  return blobs.size === 0 ? text : freeze(root, { sorted, blobs });
}

export function thaw<Value>(text: string): Value {
  const value: unknown = JSON.parse(text);
  return (text.includes(TAG) ? revive(value) : value) as Value;
}

function revive(item: unknown): unknown {
  if (typeof item !== 'object' || item === null) return item;
  if (Array.isArray(item)) return item.map(revive);
  if (!(TAG in item))
    return Object.fromEntries(revive(Object.entries(item)) as [string, unknown][]);
  const [kind, value, type = '', name] = item[TAG] as Tagged;
  if (kind === 'date') return new Date(value);
  if (kind === 'bigint') return BigInt(value);
  if (kind === 'object') return Object.fromEntries(revive(value) as [string, unknown][]);
  const bytes = fromBase64(value);
  if (kind === 'bytes') return bytes;
  return name == null ? new Blob([bytes], { type }) : new File([bytes], name, { type });
}
