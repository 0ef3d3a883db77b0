import { checkResult } from '../transport/check-result.js';
import { closableStream } from '../transport/closable-stream.js';
import { createTransport } from '../transport/create-transport.js';
import type { Auth, CallOptions, ClientOptions, Provided } from '../transport/options.js';
import { decodeError, type Reply } from '../transport/reply.js';
import { serverSentEvents } from '../transport/server-sent-events.js';
import { buildRequest } from './build-request.js';
import { readJson } from './read-json.js';
import { decoding, failureOf, readResult } from './read-reply.js';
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
    const format = Object.values(route.responses).find(
      (declared) => declared === 'json-events' || declared === 'text-events',
    );
    if (format === undefined) {
      return async (args = {}, options = {}) => {
        const request = buildRequest(name, route, args, options, client.url, schemes);
        return transport.send(request, options, (reply) =>
          check(name, readResult(reply, route, integers), reply),
        );
      };
    }
    return (args = {}, options = {}) =>
      closableStream(options.signal, async function* (signal) {
        const request = buildRequest(name, route, args, options, client.url, schemes);
        const reply = await transport.send(
          { ...request, streams: true },
          { ...options, signal },
          (answer) => (answer.ok ? answer : Promise.reject(failureOf(answer, route, integers))),
        );
        // This is how a server says that there is nothing to listen to.
        if (reply.status === 204) return;
        if (reply.chunks === undefined) throw decodeError(reply, 'it is not an event stream');
        for await (const { event, data, id } of serverSentEvents(reply.chunks)) {
          const isJson = format === 'json-events';
          if (isJson && data === '[DONE]') return;
          if (isJson && data === '') continue;
          const parse = (): unknown => readJson(data, route.integers, integers);
          const item = { event, data: isJson ? decoding(reply, parse) : data };
          yield await check(name, id === undefined ? item : { ...item, id }, reply);
        }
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
