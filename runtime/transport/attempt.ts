import { toError } from '../values/thrown.js';
import { ApiError } from './api-error.js';
import { classified } from './classify.js';
import { addProofs, chooseProofs, DEFAULT_SECURITY } from './credentials.js';
import { startDeadline, type Deadline } from './deadline.js';
import { followRedirects, offlineError } from './follow-redirects.js';
import { hooksOf } from './hooks.js';
import { limitsOf } from './limits.js';
import {
  resolveProvided,
  type ApiRequest,
  type CallOptions,
  type ClientOptions,
} from './options.js';
import type { Detour, Limits, Reply } from './reply.js';
import { chooseAccept, setHeaders, type TransportRequest } from './request.js';
import type { TokenLease } from './token-keeper.js';
import { bytesOf, isBlob, isStandardBlob } from '../values/blobs.js';

export const DEFAULT_TIMEOUT_MS = 30_000;

const UNREADABLE_RESPONSE =
  'An interceptor must return a response whose body is unread: read `response.clone()`.';

/** All that is known of one call. */
export interface Call {
  readonly client: ClientOptions;
  readonly request: TransportRequest;
  readonly options: CallOptions;
  readonly lease: TokenLease;
}

export function deadlineOf({ client, request, options }: Call): Deadline {
  const limitMs = options.timeoutMs ?? client.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  return startDeadline(request.operation, options.signal, limitMs);
}

/** Sends the request once, within the time limit. */
export async function attempt(call: Call): Promise<Reply> {
  const { operation, streams } = call.request;
  const deadline = deadlineOf(call);
  try {
    const { response, detour } = await deadline.race(respond(call, deadline));
    const { ok, status, headers } = response;
    const limits = limitsOf(call.client, operation, response);
    const head = { operation, ok, status, headers, detour, limits };
    const type = headers.get('content-type') ?? '';
    // JSON Lines goes by many media types, and gRPC gateways call it plain JSON.
    const isStream = streams === 'lines' ? !/html/i.test(type) : /^text\/event-stream/i.test(type);
    const body = streams && ok && isStream ? response.body : null;
    if (body) {
      deadline.stopClock();
      return { ...head, bytes: new Uint8Array(), chunks: readChunks(operation, body, deadline) };
    }
    // Expo's response starts to stream once its `body` is touched, so that must then be what is read.
    const chunks = response.body?.getReader
      ? readChunks(operation, response.body, deadline)
      : [new Uint8Array(await deadline.race(whileOnline(operation, response.arrayBuffer())))];
    const bytes = await joinChunks(chunks, limits);
    deadline.release();
    // React Native's own `fetch` has no streams, so all of one comes when it ends.
    return body === undefined
      ? { ...head, bytes: new Uint8Array(), chunks: inOneChunk(bytes) }
      : { ...head, bytes };
  } catch (error) {
    deadline.release();
    throw error;
  }
}

/** The URL and headers that the request goes out with. */
export async function address(
  call: Call,
): Promise<{ url: string; headers: Headers; querySecrets: string[] }> {
  const { client, request, options, lease } = call;
  const url = parseUrl(request.url);
  const headers = new Headers();
  setHeaders(headers, await resolveProvided(client.headers).catch(notReady));
  setHeaders(headers, { accept: chooseAccept(headers.get('accept'), request.accept) });
  setHeaders(headers, request.headers);
  const security = options.auth === false ? [] : (request.security ?? DEFAULT_SECURITY);
  const token = async (): Promise<string | undefined> => {
    const current = await lease.token();
    await hooksOf(options).onToken?.(current);
    return current;
  };
  const proofs = await chooseProofs(security, client.auth ?? {}, token).catch(notReady);
  addProofs(proofs, url, headers);
  setHeaders(headers, { 'idempotency-key': options.idempotencyKey });
  setHeaders(headers, options.headers);
  // Only `fetch` knows the boundary that belongs in this header.
  if (request.body instanceof FormData) headers.delete('content-type');
  const querySecrets = proofs
    .filter(([credential]) => credential.kind === 'apiKey' && credential.in === 'query')
    .map(([, value]) => value);
  return { url: url.href, headers, querySecrets };
}

/** Credentials that cannot be had now, as from a locked keychain, are no refusal of the request. */
function notReady(thrown: unknown): never {
  throw classified(toError(thrown), { verdict: 'unreachable', applied: 'no' });
}

/** The platform's own complaints would print the URL, which may hold a secret. */
function parseUrl(text: string): URL {
  try {
    const url = new URL(text, globalThis.location?.href);
    // React Native's `username` takes an `@` in the path for the end of one.
    if (!/^[^/]*\/\/[^/?#]*@/.test(url.href)) return url;
  } catch {
    throw new TypeError("The client's `url` is not a URL.");
  }
  throw new TypeError("The client's `url` has a user in it: pass that as `auth.basic`.");
}

async function respond(
  call: Call,
  deadline: Deadline,
): Promise<{ response: Response; detour: Detour | undefined }> {
  const { fetch: send = fetch, interceptors = [] } = call.client;
  const { operation, variables, method, body: given, redirects, carry } = call.request;
  const body =
    isBlob(given) && !isStandardBlob(given) ? await deadline.race(bytesOf(given)) : given;
  const { url, headers, querySecrets } = await deadline.race(address(call));
  let detour: Detour | undefined;
  const onRedirect = (own: Detour | undefined, status = 0): void => {
    if (detour !== 'dropped' && !redirects?.includes(status)) detour = own ?? detour;
  };
  const pass = async (request: ApiRequest, index: number): Promise<Response> => {
    const interceptor = interceptors[index];
    if (!interceptor)
      return deadline.race(
        carry?.(request) ?? followRedirects(request, send, querySecrets, onRedirect),
      );
    const response = await interceptor(request, (changed) => pass(changed, index + 1));
    // Reading would fail as `offline`, and a queued write would be sent again and again.
    if (!response || response.bodyUsed) throw new TypeError(UNREADABLE_RESPONSE);
    return response;
  };
  const request = { operation, variables, method, url, headers, body, signal: deadline.signal };
  const response = await pass(request, 0).catch((thrown: unknown) => {
    // The API has not said no when an interceptor throws, and may have had the request.
    const facts = { verdict: 'failing', applied: 'maybe' } as const;
    throw thrown instanceof ApiError ? thrown : classified(thrown, facts);
  });
  return { response, detour };
}

function whileOnline<Value>(operation: string, reading: Promise<Value>): Promise<Value> {
  return reading.catch((cause: unknown) => Promise.reject(offlineError(operation, cause)));
}

async function* inOneChunk(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  yield bytes;
}

async function joinChunks(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  limits: Limits,
): Promise<Uint8Array<ArrayBuffer>> {
  const kept: [chunk: Uint8Array, offset: number][] = [];
  let size = 0;
  for await (const chunk of chunks) {
    kept.push([chunk, size]);
    limits.checkSize((size += chunk.length));
  }
  const bytes = new Uint8Array(size);
  for (const [chunk, offset] of kept) bytes.set(chunk, offset);
  return bytes;
}

async function* readChunks(
  operation: string,
  body: ReadableStream<Uint8Array>,
  deadline: Deadline,
): AsyncGenerator<Uint8Array> {
  const reader = body.getReader();
  try {
    for (;;) {
      const { done, value } = await deadline.race(whileOnline(operation, reader.read()));
      if (done) return;
      yield value;
    }
  } finally {
    deadline.release();
    reader.cancel().catch(() => undefined);
  }
}
