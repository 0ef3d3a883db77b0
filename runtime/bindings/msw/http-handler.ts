import { HttpHandler } from 'msw';
import type { Mock } from '../../mocks/recipe.js';
import { writeJson } from '../../values/write-json.js';
import { answerOf, baseOf, eventStream, type HandlerOptions, type Override } from './override.js';

interface Success {
  readonly status: number;
  readonly format: 'empty' | 'json' | 'text' | 'binary' | 'events' | 'lines';
  readonly mediaType?: string;
}

interface MockRoute {
  readonly method: string;
  readonly path: string;
  /** The path values that may hold slashes. */
  readonly spans?: readonly string[];
  /** @defaultValue JSON under 200 */
  readonly responses?: readonly Success[];
  /** The responses of the method's `.stream`. */
  readonly stream?: readonly Success[];
}

type Group<Arguments, Name> = Name extends keyof Arguments ? NonNullable<Arguments[Name]> : unknown;

interface HttpCall<Arguments> {
  readonly request: { json(): Promise<Group<Arguments, 'body'>> } & Request;
  /** The path's values, as text. */
  readonly params: { readonly [Name in keyof Group<Arguments, 'path'>]: string };
}

export type HttpOverride<Of> =
  Of extends Mock<infer Arguments, infer Result> ? Override<HttpCall<Arguments>, Result> : never;

const MEDIA_TYPES = {
  json: 'application/json',
  text: 'text/plain; charset=utf-8',
  binary: 'application/octet-stream',
  lines: 'application/jsonl',
};
const PLACEHOLDER = /\{([^{}]+)\}/;

/** For generated code. */
export function httpHandler(
  mock: Mock,
  route: MockRoute,
  options: HandlerOptions,
  override: unknown,
): HttpHandler {
  const paramsOf = matcher(baseOf(options.url), route);
  return new HttpHandler(
    route.method,
    ({ request }) => request.method === route.method && paramsOf(request) !== undefined,
    async ({ request }) => {
      const [wanted = ''] = (request.headers.get('accept') ?? '').split(',');
      if (mock.stream && /event-stream|jsonl|ndjson|json-?(seq|lines)|stream\+json/i.test(wanted)) {
        // An override's data has the type of the whole body, but a `Response` may be anything.
        const own = await answerOf(mock, options, override, { request, params: paramsOf(request) });
        if (own instanceof Response) return own;
        return respond(answerOf(mock.stream, options, undefined, {}), route.stream);
      }
      const data = await answerOf(mock, options, override, { request, params: paramsOf(request) });
      return data instanceof Response ? data : respond(data, route.responses);
    },
  );
}

/** MSW's own patterns would read the `:` of `/jobs/{id}:cancel` as the start of a parameter. */
function matcher(
  base: string,
  { path, spans = [] }: MockRoute,
): (request: Request) => Record<string, string> | undefined {
  const [template = '', query = ''] = path.replace(/#.*/s, '').split('?');
  const pieces = template.split(PLACEHOLDER);
  const names = pieces.filter((_, at) => at % 2 === 1);
  const source = pieces.map((piece, at) => {
    if (at % 2 === 1) return spans.includes(piece) ? '(.+)' : '([^/]+)';
    return piece.replace(/[^!-~]+|["<>`]/g, encodeURIComponent).replace(/[$(-+.?[-^{-}]/g, '\\$&');
  });
  const pattern = new RegExp(`^${source.join('')}$`);
  const fixed = [...new URLSearchParams(query)];
  return (request) => {
    const { origin, pathname, searchParams } = new URL(request.url);
    const whole = origin + pathname;
    const found = whole.startsWith(base) && pattern.exec(whole.slice(base.length));
    const hasQuery = fixed.every(([name, value]) =>
      PLACEHOLDER.test(value) ? searchParams.has(name) : searchParams.get(name) === value,
    );
    if (!found || !hasQuery) return undefined;
    return Object.fromEntries(
      names.map((name, at) => [name, decodeURIComponent(found[at + 1] ?? '')]),
    );
  };
}

/** Of the declared successes, sends the first that can carry the data. */
function respond(data: unknown, responses: readonly Success[] = []): Response {
  const formats: Success['format'][] =
    data === undefined
      ? ['empty']
      : data instanceof Blob
        ? ['binary']
        : typeof data === 'string'
          ? ['text', 'json']
          : ['json', 'events', 'lines'];
  const declared = responses.find(({ format }) => formats.includes(format));
  const { status = 200, format = formats.includes('json') ? 'json' : formats[0] } = declared ?? {};
  if (format === undefined || format === 'empty') return new Response(null, { status });
  if (format === 'events') {
    const events = data as { event?: string; id?: string; data: unknown }[];
    const textOf = (item: unknown): string => (typeof item === 'string' ? item : writeJson(item));
    return eventStream(events.map((event) => ({ ...event, data: textOf(event.data) })));
  }
  const named = declared?.mediaType?.includes('*') ? undefined : declared?.mediaType;
  const type = named ?? ((data instanceof Blob && data.type) || MEDIA_TYPES[format]);
  const init = { status, headers: { 'content-type': type } };
  if (format === 'json') return new Response(writeJson(data), init);
  if (format !== 'lines') return new Response(data as string | Blob, init);
  return new Response((data as unknown[]).map((item) => `${writeJson(item)}\n`).join(''), init);
}
