import type * as Ir from '../../ir/openapi.js';
import { serverUrls, type Root } from '../document/open-root.js';
import { unionOf, UNKNOWN } from '../schemas/unions.js';
import type { Views } from '../schemas/views.js';
import { argumentsOf, stylesOf } from './arguments.js';
import { chooseBody, otherBodies } from './choose-bodies.js';
import { essenceOf, mediaKind } from './media-types.js';
import type { NamedEndpoint } from './method-names.js';
import type { Parameter } from './parameters.js';
import type { PathTemplate } from './path-template.js';
import type { BodyChoice } from './request-bodies.js';
import { mergeHeaders } from './response-headers.js';
import type { DeclaredResponse, ResponseBody } from './responses.js';
import { eventRules, eventShape } from './streams.js';

/** An operation whose schemas are read, but are not yet seen as a request or a response. */
export interface OperationDraft {
  readonly endpoint: NamedEndpoint;
  readonly template: PathTemplate;
  readonly parameters: readonly Parameter[];
  readonly bodies: readonly BodyChoice[];
  readonly responses: readonly DeclaredResponse[];
  readonly security: Ir.Route['security'];
}

export type BuiltOperation = Omit<
  Ir.HttpOperation,
  'argumentsType' | 'resultType' | 'fingerprint' | 'endpoint' | 'stream' | 'otherArguments'
>;

export interface WholeOperation extends BuiltOperation {
  readonly stream?: BuiltOperation;
  readonly otherArguments?: Ir.ObjectSchema;
}

const UNDESCRIBED: DeclaredResponse = {
  status: '2XX',
  bodies: [{ type: '*/*', format: 'any', shape: UNKNOWN }],
  headers: [],
};

/**
 * Builds the method's own types now, and its other media types when the result is called. Call that
 * once all methods are built, so that a schema's name goes to the view that a method's own type has.
 */
export function buildOperation(
  draft: OperationDraft,
  views: Views,
  root: Root,
): () => WholeOperation {
  const declared = draft.responses.filter(({ status }) => status.startsWith('2'));
  const fallback = draft.responses.find(({ status }) => status === 'default') ?? UNDESCRIBED;
  const successes = declared.length > 0 ? declared : [{ ...fallback, status: '2XX' }];
  const failures = keepBodies(draft.responses, (body) => !isStreamed(body)).filter(
    ({ status }) => !status.startsWith('2'),
  );
  const events = keepBodies(successes, (body) => body.events !== undefined);
  const streams = events.length > 0 ? events : keepBodies(successes, isStreamed);
  const plain = keepBodies(successes, (body) => !isStreamed(body));
  const body = chooseBody(draft.bodies, draft.endpoint, views, root.description);
  const answering = (answers: readonly DeclaredResponse[]): BuiltOperation =>
    build(draft, body, answers, failures, views, root);
  const isOnlyStream = streams.length > 0 && plain.every(isUndescribed);
  const main = answering(isOnlyStream ? streams : plain);
  const eventStream = !isOnlyStream && events.length > 0 ? answering(events) : undefined;

  return () => {
    const stream =
      eventStream ?? (isOnlyStream || streams.length === 0 ? undefined : answering(streams));
    const { others = [], shapes = [] } = body ? otherBodies(body, draft.bodies, views) : {};
    const withOthers = (one: BuiltOperation): BuiltOperation =>
      others.length === 0 ? one : { ...one, route: { ...one.route, otherBodies: others } };
    const fields = main.arguments.fields.map((field) =>
      field.key === 'body' ? { ...field, shape: unionOf(shapes), optional: false } : field,
    );
    return {
      ...withOthers(main),
      ...(stream && { stream: withOthers(stream) }),
      ...(shapes.length > 0 && { otherArguments: { kind: 'object', fields } }),
    };
  };
}

function build(
  { endpoint, template, parameters, security }: OperationDraft,
  body: BodyChoice | undefined,
  successes: readonly DeclaredResponse[],
  failures: readonly DeclaredResponse[],
  views: Views,
  root: Root,
): BuiltOperation {
  const { name, method, verb, node } = endpoint;
  const bodies = successes.flatMap((response) => response.bodies);
  const asked = bodies.filter(({ type, isTwin }) => type !== '' && !isTwin);
  const accept = [...new Set(asked.map(({ type }) => type))].join(', ') || '*/*';
  const styles = stylesOf(parameters, body, root);
  const whole = parameters.find(({ location }) => location === 'querystring');
  const events = bodies[0]?.events && eventRules(bodies[0].events).rules;
  const description = describe(endpoint);
  const isRead = /^(GET|HEAD|OPTIONS|QUERY)$/.test(verb);
  return {
    name,
    method,
    kind: bodies.some(isStreamed) ? 'stream' : isRead ? 'read' : 'write',
    arguments: argumentsOf(parameters, body, views, node.at),
    result: views.of(resultOf(successes, endpoint, parameters), 'response'),
    errors: failures.map(({ status, bodies: offered }) => ({
      status,
      body: views.of(shapeOf(offered), 'response'),
    })),
    responseHeaders: mergeHeaders(successes.map(({ headers }) => headers)),
    route: {
      method: verb,
      path: template.path,
      ...(template.spans.length > 0 && { spans: template.spans }),
      ...(whole && { queryString: { name: whole.field.key, format: queryFormat(whole) } }),
      ...(styles && { styles }),
      ...(body && { body: { format: body.format, type: body.type } }),
      ...(accept !== 'application/json' && { accept }),
      ...(events && { events }),
      responses: Object.fromEntries(
        [...successes, ...failures].map(({ status, bodies: offered }) => [
          status,
          formats(offered),
        ]),
      ),
      ...(security && { security }),
    },
    ...(description !== '' && { description }),
    ...(node.flag('deprecated') === true && { deprecated: true }),
    at: node.at,
  };
}

function resultOf(
  successes: readonly DeclaredResponse[],
  endpoint: NamedEndpoint,
  parameters: readonly Parameter[],
): Ir.Schema {
  const bodies = successes.flatMap((response) => response.bodies);
  const kinds = bodies.flatMap(({ events }) => events?.kinds ?? []);
  if (kinds.length > 0) return eventShape(kinds, endpoint.node.at);
  // Frameworks leave out the content of whatever they cannot work out, so a body may well come.
  const mayHaveBody =
    endpoint.verb !== 'HEAD' &&
    (successes.some(({ status }) => !/^20[45]$/.test(status)) || parameters.some(canAskForBody));
  return mayHaveBody && successes.every(isUndescribed) ? UNKNOWN : shapeOf(bodies);
}

/** With RFC 7240's `Prefer: return=representation`, PostgREST and OData answer 200 in place of 204. */
function canAskForBody({ location, field }: Parameter): boolean {
  return location === 'header' && /^prefer$/i.test(field.key);
}

function shapeOf(bodies: readonly ResponseBody[]): Ir.Schema {
  return unionOf(bodies.filter(({ isTwin }) => !isTwin).map(({ shape }) => shape));
}

function queryFormat({ media }: Parameter): 'form' | 'json' | 'text' {
  const kind = media ? mediaKind(media.type) : 'form';
  return kind === 'form' || kind === 'json' ? kind : 'text';
}

function isUndescribed({ bodies }: DeclaredResponse): boolean {
  return bodies[0]?.format === 'empty';
}

function isStreamed({ format }: ResponseBody): boolean {
  return /-(events|lines)$/.test(format);
}

function keepBodies(
  responses: readonly DeclaredResponse[],
  keeps: (body: ResponseBody) => boolean,
): DeclaredResponse[] {
  return responses
    .map((response) => ({ ...response, bodies: response.bodies.filter(keeps) }))
    .filter(({ bodies }) => bodies.length > 0);
}

function formats(bodies: readonly ResponseBody[]): Ir.Route['responses'][string] {
  const [first] = bodies;
  if (first && bodies.every(({ format }) => format === first.format)) return first.format;
  return Object.fromEntries(bodies.map(({ type, format }) => [essenceOf(type), format]));
}

function describe({ node, pathItem }: NamedEndpoint): string {
  const [server] = [...serverUrls(node), ...serverUrls(pathItem)];
  const texts = new Set([node.text('summary')?.trim(), node.text('description')?.trim()]);
  if (server !== undefined)
    texts.add(`Served at ${server}: call it on a client with that \`url\`.`);
  return [...texts].filter(Boolean).join('\n\n');
}
