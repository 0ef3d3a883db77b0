import { utf8Decoder } from '../values/text.js';
import type { Limits } from './reply.js';

/** One message of an event stream. */
export interface ServerSentEvent {
  /** `message`, unless the server named it. */
  readonly event: string;
  readonly data: string;
  /** The last id that the stream gave. */
  readonly id: string | undefined;
}

/** Whether an event's name says that it only keeps the connection open. */
export function isHeartbeat(event: unknown): boolean {
  return /^(ping|heart-?beat|keep[-_]?alive)$/i.test(String(event));
}

/** Reads `text/event-stream`. A message that the stream's end cuts short is dropped. */
export async function* serverSentEvents(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  limits?: Limits,
  onRetry?: (ms: number) => void,
): AsyncGenerator<ServerSentEvent, void, undefined> {
  const decode = utf8Decoder();
  let unfinished = '';
  let endedInReturn = false;
  let event = '';
  let data: string[] = [];
  let size = 0;
  let id: string | undefined;
  for await (const chunk of chunks) {
    const text = decode(chunk);
    if (text === '') continue;
    // A chunk may end between the two characters of a line break.
    const lines = text.slice(endedInReturn && text[0] === '\n' ? 1 : 0).split(/\r\n|\n|\r/);
    endedInReturn = text.endsWith('\r');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      const [, field, value = ''] = /^([^:]*):? ?(.*)$/s.exec(line) ?? [];
      if (field === 'data') {
        limits?.checkSize((size += line.length));
        data.push(value);
      } else if (field === 'event') event = value;
      else if (field === 'id' && !value.includes('\0')) id = value || undefined;
      else if (field === 'retry' && /^\d+$/.test(value)) onRetry?.(Number(value));
      else if (line === '') {
        const whole = data.join('\n');
        limits?.checkDepth(whole);
        if (data.length > 0 || event) yield { event: event || 'message', data: whole, id };
        [event, data, size] = ['', [], 0];
      }
    }
    limits?.checkSize(size + unfinished.length);
  }
}
