import type { CallOptions } from '../../transport/options.js';
import type { Paging } from './options.js';

type Method = (args: unknown, options?: CallOptions) => Promise<unknown>;
type Context = { readonly signal: AbortSignal; readonly pageParam?: unknown };

/** For generated code. `scope` is the first item of every key. */
export function createQueries<Queries>(client: object, scope: string): Queries {
  return forEachMethod(client, (name, method) => {
    const keyOf = (args: unknown): unknown[] => [scope, name, keyPart(args ?? {})];
    const fetcher =
      (argsOf: (param: unknown) => unknown, options: CallOptions | undefined) =>
      async ({ signal, pageParam }: Context): Promise<unknown> =>
        (await method(argsOf(pageParam), { ...options, signal })) ?? null;
    const query = (args: unknown, options?: CallOptions): object => ({
      queryKey: keyOf(args),
      queryFn: fetcher(() => args, options),
    });
    return Object.assign(query, {
      key: (args: unknown) => (args === undefined ? [scope, name] : keyOf(args)),
      infinite: (
        argsOf: (param: unknown) => unknown,
        paging: Paging<unknown, unknown>,
        options?: CallOptions,
      ) => ({
        ...paging,
        queryKey: [...keyOf(argsOf(paging.initialPageParam)), 'infinite'],
        queryFn: fetcher(argsOf, options),
      }),
    });
  });
}

/** For generated code. */
export function createMutations<Mutations>(client: object, scope: string): Mutations {
  return forEachMethod(client, (name, method) => (options?: CallOptions) => ({
    mutationKey: [scope, name],
    mutationFn: (args: unknown) => method(args, options),
  }));
}

/** A proxy, since a fake client or an instance of a class does not list its methods. */
function forEachMethod<Made>(
  client: object,
  make: (name: string, method: Method) => unknown,
): Made {
  const made = new Map<string, unknown>();
  const get = (target: object, name: string | symbol): unknown => {
    const member: unknown = Reflect.get(client, name);
    if (typeof name === 'symbol' || typeof member !== 'function') return undefined;
    if (name in target && !Object.hasOwn(client, name)) return Reflect.get(target, name);
    const method: Method = (args, options) => (Object(client)[name] as Method)(args, options);
    if (!made.has(name)) made.set(name, make(name, method));
    return made.get(name);
  };
  return new Proxy({}, { get }) as Made;
}

/**
 * TanStack Query hashes a key as JSON, which has no `bigint`. It also matches part of a key by its
 * own properties, so to it any two dates would be alike.
 */
function keyPart(value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if ('toJSON' in value && typeof value.toJSON === 'function') return keyPart(value.toJSON());
  if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    return Array.from<unknown>(value).map(keyPart);
  }
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return Object.fromEntries(entries.map(([key, inner]) => [key, keyPart(inner)]));
}
