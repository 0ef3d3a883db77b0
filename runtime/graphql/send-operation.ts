import { classified, classify } from '../transport/classify.js';
import type { Transport } from '../transport/create-transport.js';
import type { ApiRequest, CallOptions } from '../transport/options.js';
import { decodeError, httpError, replyText, type Reply } from '../transport/reply.js';
import { documentText } from './graphql-document.js';
import { isInParts, joinParts } from './join-parts.js';
import { errorsOf, parseJson, readPayload, type Operation, type Payload } from './operation.js';
import { parseWithNumbersAsText } from '../values/numbers-as-text.js';
import { writeRequest } from './write-request.js';

/** One call of one operation. */
export interface GraphqlCall {
  readonly url: string;
  readonly send: Transport['send'];
  /** Makes each attempt in place of `fetch`. */
  readonly carrier?: ((call: GraphqlCall, request: ApiRequest) => Promise<Response>) | undefined;
  readonly operation: Operation;
  /** As the caller gave them. */
  readonly variables: unknown;
  readonly encodedVariables: Record<string, unknown>;
  readonly options: CallOptions;
}

/** Statuses with which a server refuses the operation itself, not the request around it. */
const REFUSED_OPERATION = [400, 422];

const IN_ONE =
  'application/graphql-response+json, application/graphql+json, application/json, text/event-stream, multipart/mixed';
/** Apollo's servers refuse `@defer` unless a version of it is named. */
const IN_PARTS = `multipart/mixed;deferSpec=20220824, multipart/mixed;incrementalSpec=v0.2, ${IN_ONE}`;

/** Runs a query or a mutation. */
export async function sendOperation(
  call: GraphqlCall,
  extensions: Record<string, unknown> | undefined,
): Promise<unknown> {
  const { url, operation, variables, carrier } = call;
  if (!url) throw new TypeError("The client's `url` is not a URL.");
  const isHashAlone = extensions !== undefined && !Object(extensions['persistedQuery']).miss;
  const request = {
    query: isHashAlone ? undefined : documentText(operation.document),
    operationName: operation.name,
    variables: call.encodedVariables,
    extensions,
  };
  const { body, type } = writeRequest(request, call.options.idempotencyKey);
  return call.send(
    {
      operation: operation.name,
      variables,
      method: 'POST',
      url,
      accept: /@(defer|stream)\b/.test(documentText(operation.document)) ? IN_PARTS : IN_ONE,
      headers: { 'content-type': type },
      body,
      repeatable: operation.kind === 'query',
      isSelfEvident: true,
      carry: carrier && ((attempt) => carrier(call, attempt)),
    },
    call.options,
    (reply) => readReply(operation, reply),
  );
}

async function readReply(operation: Operation, reply: Reply): Promise<unknown> {
  if (!reply.ok) throw failedReply(operation, reply);
  const text = replyText(reply);
  const details = { status: reply.status, headers: reply.headers };
  if (isInParts(reply)) {
    const payload = await joinParts(reply);
    const exact = /\d{16}/.test(text)
      ? await joinParts(reply, parseWithNumbersAsText<Payload>)
      : undefined;
    return readPayload(operation, payload, exact && JSON.stringify(exact), details);
  }
  const payload = parseJson(text);
  if (payload === undefined) throw decodeError(reply, 'it is not JSON');
  return readPayload(operation, payload, text, details);
}

/** The error for an answer whose status is not a success. */
export function failedReply(operation: Operation, reply: Reply): unknown {
  const { status, headers } = reply;
  const text = replyText(reply);
  // Asked for an event stream, some servers put their refusal in one.
  const body = parseJson(/^data: ?(.+)/m.exec(text)?.[1] ?? text) ?? {};
  const errors = errorsOf(body);
  // A GraphQL endpoint has no rows to lack, so its bare 404 is a router's, and must not end a write.
  if (
    status === 404 &&
    errors.length === 0 &&
    parseJson(text) === undefined &&
    classify(httpError(reply)).verdict === 'gone'
  ) {
    const verdict = operation.kind === 'mutation' ? 'unreachable' : 'refused';
    return classified(httpError(reply), { verdict });
  }
  if (errors.length === 0) return httpError(reply);
  if (!REFUSED_OPERATION.includes(status)) return httpError(reply, { errors });
  try {
    return readPayload(operation, body, undefined, { status, headers, body });
  } catch (error) {
    return error;
  }
}
