import { isPage, replyText, type Reply } from '../transport/reply.js';
import { BodyProblem, readJson, readJsonOrText } from './read-json.js';
import type { BodyFormat, IntegerPlan, OpenapiRoutes } from './routes.js';
import { decodeText, toLatin1 } from '../values/text.js';
import { makeBlob } from '../values/blobs.js';

/** A body, by what it is declared as and by the media type that it came with. */
export function readBody(
  reply: Reply,
  format: BodyFormat,
  plan: IntegerPlan | undefined,
  plans: OpenapiRoutes['integers'],
): unknown {
  const sent = sentFormat(reply);
  switch (format) {
    case 'json':
      return readJson(replyText(reply), plan, plans);
    case 'json-string':
      return readString(reply);
    case 'json-any': {
      if (reply.status === 204 || reply.status === 205) return undefined;
      if (sent === 'binary' && typeOf(reply) !== '' && !holdsJson(reply)) return toBlob(reply);
      if (!isText(reply) && !isJsonText(reply)) return toBlob(reply);
      const text = replyText(reply);
      const mustParse = sent === 'json' || sent === 'empty' || isPage(text);
      return (mustParse ? readJson : readJsonOrText)(text, 'any', plans);
    }
    case 'binary':
      return toBlob(reply);
    case 'base64':
      return (sent === 'json' ? quotedText(reply) : undefined) ?? btoa(toLatin1(reply.bytes));
    case 'base64-list': {
      const list = sent === 'json' && readJsonOrText(replyText(reply), undefined, plans);
      const isList = Array.isArray(list) && list.every((item) => typeof item === 'string');
      return isList ? list : [btoa(toLatin1(reply.bytes))];
    }
    case 'empty':
    case 'any':
      if (sent === 'empty') return undefined;
      if (sent === 'binary' || (!isText(reply) && !isJsonText(reply))) return toBlob(reply);
      if (sent === 'text') return replyText(reply);
      return (format === 'any' ? readJson : readJsonOrText)(replyText(reply), plan ?? 'any', plans);
    default:
      if (sent === 'binary' && !isText(reply)) {
        // HTTP's old default for text that names no charset. It keeps every byte.
        if (typeOf(reply).startsWith('text/')) return toLatin1(reply.bytes);
        throw new BodyProblem('it is not text');
      }
      return (sent === 'json' ? quotedText(reply) : undefined) ?? replyText(reply);
  }
}

export function typeOf({ headers }: Reply): string {
  return (headers.get('content-type') ?? '').replace(/;.*/s, '').trim().toLowerCase();
}

/** What the answer itself says that its body is. */
export function sentFormat(reply: Reply): 'empty' | 'json' | 'text' | 'binary' {
  const type = typeOf(reply);
  if (reply.bytes.length === 0) return 'empty';
  if (/[/+]json$/.test(type)) return 'json';
  const hasCharset = /charset=/i.test(reply.headers.get('content-type') ?? '');
  const saysText = /^text\/|[/+]xml$/.test(type);
  return saysText && (hasCharset || isText(reply)) ? 'text' : 'binary';
}

/** Whether the body can be decoded without loss. */
export function isText(reply: Reply): boolean {
  return !replyText(reply).includes('\uFFFD') || isUtf8(reply.bytes);
}

function isUtf8(bytes: Uint8Array): boolean {
  const again = new TextEncoder().encode(decodeText(bytes));
  return again.length === bytes.length && again.every((byte, index) => byte === bytes[index]);
}

export function toBlob({ bytes, headers }: Reply): Blob {
  return makeBlob([bytes], headers.get('content-type') ?? '');
}

/** File servers label JSON as bytes. */
function holdsJson(reply: Reply): boolean {
  return typeOf(reply) === 'application/octet-stream' && isJsonText(reply);
}

function isJsonText(reply: Reply): boolean {
  return typeof readJsonOrText(replyText(reply), undefined, undefined) === 'object';
}

/** The string that the body holds as JSON, if it is one. */
function quotedText(reply: Reply): string | undefined {
  const text = replyText(reply);
  const value = /^\s*"/.test(text) ? readJsonOrText(text, undefined, undefined) : undefined;
  return typeof value === 'string' ? value : undefined;
}

/** Spring and NestJS write a string as it is, whatever they call it. */
function readString(reply: Reply): unknown {
  const text = replyText(reply);
  const isJson = /json/.test(typeOf(reply));
  const mustParse = text === '' || isPage(text) || (isJson && /^\s*(["{[]|null\s*$)/.test(text));
  if (mustParse) return readJson(text, undefined, undefined);
  if (!isText(reply)) throw new BodyProblem('it is not text');
  return quotedText(reply) ?? text;
}
