import { http, type HttpHandler } from 'msw';
import type { Mock, Recipe } from '../../mocks/recipe.js';
import { answerOf, baseOf, eventStream, type HandlerOptions, type Override } from './override.js';

/** A type as JSON has it. */
type Sent<Value> = Value extends Date | bigint
  ? string
  : Value extends Blob
    ? null
    : Value extends object
      ? { readonly [Key in keyof Value]: Sent<Value[Key]> }
      : Value;

export type GraphqlOverride<Of> =
  Of extends Mock<infer Variables, infer Result>
    ? Override<{ readonly request: Request; readonly variables: Sent<Variables> }, Result>
    : never;

interface GraphqlRequest {
  readonly operationName?: unknown;
  readonly variables?: unknown;
}

/** Every operation's handler looks at a request, and its body is parsed once for all of them. */
const parsed = new WeakMap<Request, Promise<GraphqlRequest>>();

/** For generated code. MSW's own GraphQL handlers need the text, which a persisted query lacks. */
export function graphqlHandler(
  mock: Mock,
  options: HandlerOptions,
  override: unknown,
): HttpHandler {
  const base = baseOf(options.url);
  return http.all(
    async ({ request }) =>
      baseOf(request.url) === base && (await read(request)).operationName === mock.name,
    async ({ request }) => {
      const { variables = {} } = await read(request);
      const answer = await answerOf(mock, options, override, { request, variables });
      if (answer instanceof Response) return answer;
      const write = (data: unknown): string =>
        JSON.stringify({ data: encoded(data, mock.result) }, (_key, value: unknown) =>
          typeof value === 'bigint' ? String(value) : value,
        );
      if (!mock.streams) {
        return new Response(write(answer), { headers: { 'content-type': 'application/json' } });
      }
      const events = (answer as unknown[]).map((item) => ({ event: 'next', data: write(item) }));
      return eventStream([...events, { event: 'complete', data: '' }]);
    },
  );
}

function read(request: Request): Promise<GraphqlRequest> {
  // What is not GraphQL is left to other handlers.
  const reading = parsed.get(request) ?? parse(request.clone()).catch(() => ({}));
  parsed.set(request, reading);
  return reading;
}

async function parse(request: Request): Promise<GraphqlRequest> {
  if (request.method === 'GET') {
    const query = new URL(request.url).searchParams;
    const variables: unknown = JSON.parse(query.get('variables') ?? '{}');
    return { operationName: query.get('operationName'), variables };
  }
  const isForm = /^multipart\//i.test(request.headers.get('content-type') ?? '');
  const text = isForm ? String((await request.formData()).get('operations')) : await request.text();
  return Object(JSON.parse(text));
}

/** The data with its adapters' values as the server would send them. */
function encoded(value: unknown, recipe: Recipe | undefined): unknown {
  if (value == null || recipe === undefined || typeof recipe === 'string') return value;
  if (typeof recipe === 'function') return encoded(value, recipe());
  if ('adapter' in recipe) return recipe.adapter.encode(value);
  if ('orNull' in recipe) return encoded(value, recipe.orNull);
  if ('list' in recipe) return (value as unknown[]).map((item) => encoded(item, recipe.list));
  // GraphQL gives one key the same scalar in every member of a union.
  const members = 'anyOf' in recipe ? recipe.anyOf : [recipe];
  const objects = members.filter((one) => typeof one === 'object' && 'fields' in one);
  if (objects.length === 0) return value;
  const own = objects.find(({ fields: { __typename: tag } }) =>
    Object(tag).oneOf?.includes(Object(value).__typename),
  );
  const fields: Record<string, Recipe> = {};
  for (const one of own ? [own] : objects) Object.assign(fields, one.fields, one.optional);
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [
      key,
      encoded(inner, Object.hasOwn(fields, key) ? fields[key] : undefined),
    ]),
  );
}
