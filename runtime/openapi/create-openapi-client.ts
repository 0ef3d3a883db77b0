import { checkResult } from '../transport/check-result.js';
import { closableStream } from '../transport/closable-stream.js';
import { createTransport } from '../transport/create-transport.js';
import { hooksOf } from '../transport/hooks.js';
import type { Auth, CallOptions, ClientOptions, Provided } from '../transport/options.js';
import type { Reply } from '../transport/reply.js';
import { buildRequest } from './build-request.js';
import { failureOf, readResult, successFormat } from './read-reply.js';
import { readEvents, readLines, streamFormat } from './read-stream.js';
import type { Arguments, OpenapiRoutes, Route } from './routes.js';

/** Client options whose API keys are checked against the names of the API's schemes. */
export interface ClientOptionsWithKeys<Scheme extends string> extends ClientOptions {
  readonly auth?:
    | (Omit<Auth, 'apiKeys'> & {
        readonly apiKeys?: { readonly [Name in Scheme]?: Provided<string> | undefined } | undefined;
      })
    | undefined;
}

/** Makes a method of each route. Generated code calls it, and gives the methods their types. */
export function createOpenapiClient<Client>(
  routes: OpenapiRoutes<Client>,
  client: ClientOptions,
): Client {
  const transport = createTransport(client);
  const { schemes, integers } = routes;
  const check = (name: string, data: unknown, { status, headers }: Reply): Promise<unknown> =>
    checkResult(client.validators, name, data, { status, headers });

  function method(
    name: string,
    route: Route,
  ): (args?: Arguments, options?: CallOptions) => unknown {
    const format = streamFormat(route);
    if (format === undefined) {
      return async (args = {}, options = {}) => {
        const request = buildRequest(name, route, args, options, client.url, schemes);
        return transport.send(request, options, (reply) => {
          const data = readResult(reply, route, integers);
          // A body that is not described has nothing to be checked against.
          return successFormat(reply, route) === 'empty' ? data : check(name, data, reply);
        });
      };
    }
    return (args = {}, options = {}) =>
      closableStream(options.signal, async function* (signal) {
        const request = buildRequest(name, route, args, options, client.url, schemes);
        const reply = await transport.send(
          { ...request, streams: format === 'json-lines' ? 'lines' : true },
          { ...options, signal },
          (answer) => (answer.ok ? answer : Promise.reject(failureOf(answer, route, integers))),
        );
        // This is how a server says that there is nothing to listen to.
        if (reply.status === 204) return;
        const items =
          format === 'json-lines'
            ? readLines(reply, route, integers)
            : readEvents(reply, route, integers, hooksOf(options));
        for await (const item of items) yield await check(name, item, reply);
      });
  }

  const methods = Object.entries<Route>(routes.operations).map(([name, route]) => [
    name,
    Object.assign(
      method(name, route),
      route.stream && { stream: method(`${name}.stream`, route.stream) },
    ),
  ]);
  return Object.fromEntries(methods) as Client;
}
