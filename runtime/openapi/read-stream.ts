import type { CallHooks } from '../transport/hooks.js';
import { decodeError, type Reply } from '../transport/reply.js';
import { isHeartbeat, serverSentEvents } from '../transport/server-sent-events.js';
import { typeOf } from './read-body.js';
import { readJson, readJsonOrText } from './read-json.js';
import { decoding } from './read-reply.js';
import { own, type BodyFormat, type OpenapiRoutes, type Route } from './routes.js';
import { isRecord } from './styles.js';
import { RECORD_SEPARATOR, writeJson } from '../values/write-json.js';
import { toError } from '../values/thrown.js';
import { utf8Decoder } from '../values/text.js';

type Plans = OpenapiRoutes['integers'];

/** Nothing for a route that answers with one body. */
export function streamFormat({ responses }: Route): BodyFormat | undefined {
  return Object.values(responses)
    .flatMap((declared) => (typeof declared === 'string' ? declared : Object.values(declared)))
    .find((format) => /-(events|lines)$/.test(format));
}

export async function* readEvents(
  reply: Reply,
  route: Route,
  plans: Plans,
  { onRetry, onUnreadable }: CallHooks,
): AsyncGenerator<object> {
  if (reply.chunks === undefined) throw decodeError(reply, 'it is not an event stream');
  const { spreads, unwraps, formats } = route.events ?? {};
  const usual = streamFormat(route);
  for await (const sent of serverSentEvents(reply.chunks, reply.limits, onRetry)) {
    const { event, data, id } = { ...sent, ...(unwraps && unwrapped(sent.event, sent.data)) };
    const format = own(formats, event) ?? usual;
    const withData = (item: unknown): object => ({ event, data: item, ...(id && { id }) });
    if (format === 'text-events') {
      yield withData(data);
      continue;
    }
    if (data === '[DONE]') return;
    if (data === '') continue;
    const isList = spreads === true && /^\s*\[/.test(data);
    const plan = route.integers && (isList ? (['items', route.integers] as const) : route.integers);
    const read = format === 'json-events' ? readJson : readJsonOrText;
    let value: unknown;
    try {
      value = decoding(reply, () => read(data, plan, plans));
    } catch (error) {
      if (isHeartbeat(event)) continue;
      if (!onUnreadable) throw error;
      onUnreadable(toError(error));
      continue;
    }
    yield* (isList && Array.isArray(value) ? value : [value]).map(withData);
  }
}

/** The event that an unnamed one holds as its data, if it holds one. */
function unwrapped(event: string, data: string): { event: string; data: string } | undefined {
  const inner = event === 'message' && data.includes('"event"') && readJsonOrText(data, 'any', {});
  if (!isRecord(inner) || typeof inner['event'] !== 'string' || !('data' in inner))
    return undefined;
  const held = inner['data'];
  return { event: inner['event'], data: typeof held === 'string' ? held : writeJson(held) };
}

/** Reads JSON Lines, or a JSON text sequence, whose records may span lines. */
export async function* readLines(
  reply: Reply,
  route: Route,
  plans: Plans,
): AsyncGenerator<unknown> {
  if (reply.chunks === undefined) throw decodeError(reply, 'it is not JSON Lines');
  const decode = utf8Decoder();
  // Asked for lines, Spring answers with one list if that is all that the route can produce.
  const isWhole = typeOf(reply) === 'application/json';
  const read = (text: string): unknown[] => {
    reply.limits.checkSize(text.length);
    reply.limits.checkDepth(text);
    const isList = isWhole && /^\s*\[/.test(text);
    const plan = route.integers && (isList ? (['items', route.integers] as const) : route.integers);
    const value = decoding(reply, () => readJson(text, plan, plans));
    return isList ? (value as unknown[]) : [value];
  };
  let isSequence: boolean | undefined;
  let unfinished = '';
  for await (const chunk of reply.chunks) {
    const text = decode(chunk);
    if (text === '') continue;
    isSequence ??= text.startsWith(RECORD_SEPARATOR);
    const records = text.split(isSequence ? RECORD_SEPARATOR : '\n');
    records[0] = unfinished + records[0];
    unfinished = records.pop() ?? '';
    // The next separator may be long in coming, so a record that is whole does not wait for it.
    if (
      isSequence &&
      unfinished.endsWith('\n') &&
      readJsonOrText(unfinished, undefined, {}) !== unfinished
    ) {
      records.push(unfinished);
      unfinished = '';
    }
    for (const record of records) if (record.trim() !== '') yield* read(record);
    reply.limits.checkSize(unfinished.length);
  }
  unfinished += decode(new Uint8Array(), true);
  if (unfinished.trim() !== '') yield* read(unfinished);
}
