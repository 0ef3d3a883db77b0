import { decodeError, replyText, type Reply } from '../transport/reply.js';
import { serverSentEvents } from '../transport/server-sent-events.js';
import type { Path } from './convert.js';
import { errorsOf, parseJson, type Payload } from './operation.js';

/** What a `@defer` or a `@stream` adds. Older servers give a `path`, and newer ones an `id`. */
interface Patch extends Payload {
  readonly id?: string;
  readonly path?: Path;
  readonly subPath?: Path;
  readonly items?: readonly unknown[] | null;
}

interface Part extends Patch {
  readonly pending?: readonly Patch[];
  readonly incremental?: readonly Patch[];
  readonly completed?: readonly Patch[];
  readonly hasNext?: boolean;
}

export function isInParts({ headers }: Reply): boolean {
  return /^(multipart\/mixed|text\/event-stream)/i.test(headers.get('content-type') ?? '');
}

/**
 * One response from the parts of a deferred one. urql's joining is not used: where parts are named
 * by `id`, it drops the errors of a failed one and misplaces streamed items.
 */
export async function joinParts(reply: Reply, parse = parseJson): Promise<Payload> {
  const missing = (cause?: unknown): Error =>
    decodeError(reply, 'a part of it is missing', { cause });
  const paths = new Map<string | undefined, Path | undefined>();
  const errors: unknown[] = [];
  let data: unknown;
  let hasNext = false;
  for (const text of await partTexts(reply)) {
    const part: Part | undefined = parse(text);
    if (part === undefined) throw missing();
    try {
      for (const { id, path } of part.pending ?? []) paths.set(id, path);
      const patches = [part, ...(part.incremental ?? []), ...(part.completed ?? [])];
      errors.push(...patches.flatMap(errorsOf));
      for (const patch of patches) {
        const path = patch.path ?? paths.get(patch.id);
        if (path === undefined) data ??= patch.data;
        // What an error has set to null takes no patch, and the call fails anyway.
        else if (!applyPatch(data, path, patch) && errors.length === 0) throw missing();
      }
    } catch (cause) {
      throw missing(cause);
    }
    hasNext = part.hasNext ?? hasNext;
  }
  if (hasNext) throw missing();
  return { data, errors };
}

async function partTexts(reply: Reply): Promise<string[]> {
  const type = reply.headers.get('content-type') ?? '';
  if (/^multipart/i.test(type)) {
    const boundary = /boundary="?([^";]+)/i.exec(type)?.[1] ?? '-';
    const parts = `\r\n${replyText(reply)}`
      .split(`\r\n--${boundary}`)
      .slice(1)
      .filter((part) => !part.startsWith('--') && part.trim() !== '')
      .map((part) => part.slice(part.indexOf('\r\n\r\n')));
    parts.forEach(reply.limits.checkDepth);
    return parts;
  }
  const texts: string[] = [];
  for await (const { event, data } of serverSentEvents([reply.bytes], reply.limits)) {
    if ((event === 'next' || event === 'message') && data !== '') texts.push(data);
  }
  return texts;
}

/** False when the patch's place is not there. */
function applyPatch(root: unknown, path: Path, patch: Patch): boolean {
  if (patch.items) {
    // A path of the patch's own ends in the index of its first item.
    const list = patch.path ? follow(root, path.slice(0, -1)) : follow(root, path);
    if (!Array.isArray(list)) return false;
    const start = patch.path ? Number(path.at(-1)) : list.length;
    patch.items.forEach((item, index) => (list[start + index] = merge(list[start + index], item)));
  } else if (patch.data) {
    const target = follow(root, [...path, ...(patch.subPath ?? [])]);
    if (!isObject(target)) return false;
    merge(target, patch.data);
  }
  return true;
}

function follow(root: unknown, path: Path): unknown {
  return path.reduce(
    (value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined),
    root,
  );
}

function merge(target: unknown, source: unknown): unknown {
  if (!isObject(target) || !isObject(source)) return source;
  for (const [key, inner] of Object.entries(source)) {
    const value = merge(follow(target, [key]), inner);
    // Plain assignment would take `__proto__` for the prototype.
    Object.defineProperty(target, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
  return target;
}

function isObject(value: unknown): value is Record<string | number, unknown> {
  return typeof value === 'object' && value !== null;
}
