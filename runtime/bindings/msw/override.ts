import { sampleOf } from '../../mocks/mock-client.js';
import type { Mock, MockOptions } from '../../mocks/recipe.js';

export interface HandlerOptions extends MockOptions {
  /** The `url` that the client is given. */
  readonly url: string;
}

/** The data to answer with, or a function that gives that or a whole `Response`. */
export type Override<Call, Result> =
  | (unknown extends Result ? string | number | boolean | null | object : Result)
  | ((call: Call & { readonly sample: Result }) => Result | Response | Promise<Result | Response>);

/** The sample is made only if it is used, so an override can stand in for one that cannot be made. */
export function answerOf(
  mock: Mock,
  options: MockOptions,
  override: unknown,
  call: object,
): unknown {
  if (override === undefined) return sampleOf(mock, options);
  if (typeof override !== 'function') return override;
  let sample: unknown;
  return override({
    ...call,
    get sample() {
      return (sample ??= sampleOf(mock, options));
    },
  });
}

/** The origin and path of a client's `url`, which in a browser may be relative. */
export function baseOf(url: string): string {
  const { origin, pathname } = new URL(url, globalThis.location?.href);
  return origin + pathname.replace(/\/+$/, '');
}

export function eventStream(
  events: readonly { event?: string; id?: string; data: string }[],
): Response {
  const texts = events.map(({ event, id, data }) => {
    const head = [event && `event: ${event}`, id && `id: ${id}`].filter(Boolean);
    return `${[...head, ...data.split('\n').map((line) => `data: ${line}`)].join('\n')}\n\n`;
  });
  return new Response(texts.join(''), { headers: { 'content-type': 'text/event-stream' } });
}
