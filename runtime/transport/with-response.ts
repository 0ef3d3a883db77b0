import { observed } from './hooks.js';
import type { CallOptions } from './options.js';

declare const declaredHeaders: unique symbol;

/** For generated code: call options that also tell `withResponse` which headers a method declares. */
export interface CallOptionsFor<Declared> extends CallOptions {
  readonly [declaredHeaders]?: Declared;
}

/** `Headers` whose `get` knows the declared ones, which are given by their names in lower case. */
type ResponseHeaders<Declared> = unknown extends Declared
  ? Headers
  : {
      get<Name extends (keyof Declared & string) | (string & {})>(
        name: Name,
      ): Lowercase<Name> extends keyof Declared ? Declared[Lowercase<Name>] : string | null;
    } & Headers;

type DeclaredBy<Given extends readonly unknown[]> =
  NonNullable<Given[1]> extends CallOptionsFor<infer Declared> ? Declared : unknown;

/** A call's result, with the status and headers that it came with. */
export interface ApiResponse<Data, Sent = Headers> {
  readonly data: Data;
  readonly status: number;
  readonly headers: Sent;
}

/** A client whose methods resolve to an `ApiResponse`. Streams are as they were. */
export type WithResponse<Client> = {
  readonly [Name in keyof Client]: Client[Name] extends (
    ...given: infer Given
  ) => Promise<infer Data>
    ? (...given: Given) => Promise<ApiResponse<Data, ResponseHeaders<DeclaredBy<Given>>>>
    : Client[Name];
};

/**
 * Shows the status and headers of a client's answers. A fake client gives 200 and no headers.
 *
 *     const { data, status, headers } = await withResponse(news).getArticle({ path: { id: 7 } });
 */
export function withResponse<Client extends object>(client: Client): WithResponse<Client> {
  // The target is a copy because a proxy may not replace the members of a frozen object.
  return new Proxy({ ...client } as object, {
    get(_, name) {
      const member: unknown = Reflect.get(client, name);
      if (typeof member !== 'function' || name in Object.prototype) return member;
      const method = (args?: unknown, given?: CallOptions): unknown => {
        const [options, withHead] = observed(given);
        const result: unknown = member.call(client, args, options);
        if (Symbol.asyncIterator in Object(result)) return result;
        return Promise.resolve(result)
          .then(withHead)
          .then(({ data, head: { status, headers } }) => ({ data, status, headers }));
      };
      return Object.assign(method, member);
    },
  }) as WithResponse<Client>;
}
