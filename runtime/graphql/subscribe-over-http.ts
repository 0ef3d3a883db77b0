import { offlineError } from '../transport/follow-redirects.js';
import { decodeError, replyBody } from '../transport/reply.js';
import { hooksOf } from '../transport/hooks.js';
import { serverSentEvents } from '../transport/server-sent-events.js';
import { documentText } from './graphql-document.js';
import { parseJson, readItem, readPayload } from './operation.js';
import { failedReply, type GraphqlCall } from './send-operation.js';

/** What is sent to start a subscription, over either kind of connection. */
export interface SubscriptionRequest {
  readonly operationName: string;
  readonly query?: string;
  readonly variables: Record<string, unknown>;
  readonly extensions?: Record<string, unknown>;
}

export function subscriptionRequest({
  operation,
  encodedVariables,
}: GraphqlCall): SubscriptionRequest & { query: string } {
  return {
    operationName: operation.name,
    query: documentText(operation.document),
    variables: encodedVariables,
  };
}

/**
 * A subscription over server-sent events, one connection each. urql's reader is not used: it skips
 * events that it cannot parse, and takes a dropped connection for a finished one.
 */
export async function* subscribeOverHttp(
  call: GraphqlCall,
  request: SubscriptionRequest,
): AsyncGenerator<unknown, void, undefined> {
  const { url, operation, variables } = call;
  const reply = await call.send(
    {
      operation: operation.name,
      variables,
      method: 'POST',
      url,
      headers: { accept: 'text/event-stream', 'content-type': 'application/json' },
      body: JSON.stringify(request),
      repeatable: true,
      streams: true,
    },
    call.options,
    (answer) => (answer.ok ? answer : Promise.reject(failedReply(operation, answer))),
  );
  if (reply.chunks === undefined) {
    yield readPayload(operation, Object(replyBody(reply)), undefined, { status: reply.status });
    return;
  }
  const hooks = hooksOf(call.options);
  let awaitsComplete = false;
  for await (const { event, data } of serverSentEvents(reply.chunks, reply.limits, hooks.onRetry)) {
    if (event === 'complete') return;
    if (event === 'error') {
      // Not in the protocol, but how several servers end a stream: with errors, bare or wrapped.
      const sent = parseJson(data);
      const errors = sent?.errors ?? [sent ?? data].flat();
      yield readPayload(operation, { errors }, undefined);
    }
    if ((event !== 'next' && event !== 'message') || data === '') continue;
    const payload = parseJson(data);
    if (payload === undefined) throw decodeError(reply, 'an event is not JSON', { body: data });
    awaitsComplete ||= event === 'next';
    yield* readItem(operation, payload, data, hooks);
  }
  // A proxy may end an idle stream as if it were whole. Servers that name no events just end it.
  if (awaitsComplete) throw offlineError(operation.name, undefined);
}
