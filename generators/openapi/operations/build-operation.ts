import { warningAt } from '../../diagnostics/diagnostic.js';
import type * as Ir from '../../ir/openapi.js';
import type { Position } from '../../ir/source.js';
import { serverUrls, type Root } from '../document/open-root.js';
import { unionOf, UNKNOWN } from '../schemas/unions.js';
import type { Views } from '../schemas/views.js';
import { essenceOf } from './media-types.js';
import type { NamedEndpoint } from './method-names.js';
import type { Parameter } from './parameters.js';
import type { BodyChoice } from './request-bodies.js';
import { mergeHeaders } from './response-headers.js';
import type { DeclaredResponse, ResponseBody } from './responses.js';

/** An operation whose schemas are read, but are not yet seen as a request or a response. */
export interface OperationDraft {
  readonly endpoint: NamedEndpoint;
  readonly parameters: readonly Parameter[];
  readonly bodies: readonly BodyChoice[];
  readonly responses: readonly DeclaredResponse[];
  readonly security: Ir.Route['security'];
}

type BuiltOperation = Omit<
  Ir.HttpOperation,
  'argumentsType' | 'resultType' | 'fingerprint' | 'endpoint' | 'stream'
>;

/** Argument groups by location. Every method takes `query` and `headers`, even if empty. */
const GROUPS = { path: 'path', query: 'query', header: 'headers', cookie: 'cookies' };

const UNDESCRIBED: DeclaredResponse = {
  status: '2XX',
  bodies: [{ type: '*/*', format: 'any', shape: UNKNOWN }],
  headers: [],
};

/** An operation that may answer with a body or with events has the events as its `stream`. */
export function buildOperation(
  draft: OperationDraft,
  views: Views,
  root: Root,
): BuiltOperation & { readonly stream?: BuiltOperation } {
  const declared = draft.responses.filter(({ status }) => status.startsWith('2'));
  const fallback = draft.responses.find(({ status }) => status === 'default') ?? UNDESCRIBED;
  const successes = declared.length > 0 ? declared : [{ ...fallback, status: '2XX' }];
  const failures = keepBodies(draft.responses, (body) => !isEvents(body)).filter(
    ({ status }) => !status.startsWith('2'),
  );
  const streams = keepBodies(successes, isEvents);
  const plain = keepBodies(successes, (body) => !isEvents(body));
  const body = chooseBody(draft, views, root);
  const answering = (answers: readonly DeclaredResponse[]): BuiltOperation =>
    build(draft, body, answers, failures, views);
  if (streams.length === 0) return answering(plain);
  if (plain.every(({ bodies }) => bodies[0]?.format === 'empty')) return answering(streams);
  return { ...answering(plain), stream: answering(streams) };
}

function build(
  { endpoint, parameters, security }: OperationDraft,
  body: BodyChoice | undefined,
  successes: readonly DeclaredResponse[],
  failures: readonly DeclaredResponse[],
  views: Views,
): BuiltOperation {
  const { name, method, verb, path, node } = endpoint;
  const bodies = successes.flatMap((response) => response.bodies);
  const isStream = bodies.some(isEvents);
  const shapeOf = (offered: readonly ResponseBody[]): Ir.Schema =>
    views.of(unionOf(offered.map(({ shape }) => shape)), 'response');
  const accept = [...new Set(bodies.map(({ type }) => type).filter(Boolean))].join(', ') || '*/*';
  const styles = stylesOf(parameters, body);
  const description = describe(endpoint);
  return {
    name,
    method,
    kind: isStream ? 'stream' : /^(GET|HEAD|OPTIONS)$/.test(verb) ? 'read' : 'write',
    arguments: argumentsOf(parameters, body, views, node.at),
    result: isStream ? eventOf(shapeOf(bodies), node.at) : shapeOf(bodies),
    errors: failures.map(({ status, bodies: offered }) => ({ status, body: shapeOf(offered) })),
    responseHeaders: mergeHeaders(successes.map(({ headers }) => headers)),
    route: {
      method: verb,
      path: path.replace(/#.*/s, ''),
      ...(styles && { styles }),
      ...(body && { body: { format: body.format, type: body.type } }),
      ...(accept !== 'application/json' && { accept }),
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

function isEvents({ format }: ResponseBody): boolean {
  return format.endsWith('-events');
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

/** Only multipart can carry a file among other fields. */
function chooseBody(
  { bodies, endpoint }: OperationDraft,
  views: Views,
  { description }: Root,
): BodyChoice | undefined {
  const body =
    bodies.find(({ format, field }) => format === 'multipart' && views.holdsBinary(field.shape)) ??
    bodies[0];
  if (body === undefined || !/^(GET|HEAD)$/.test(endpoint.verb)) return body;
  const { shape, at } = body.field;
  if (shape.kind !== 'object' || shape.fields.length > 0) {
    const message = `\`fetch\` cannot send a body with ${endpoint.verb}, so \`${endpoint.method}\` takes none.`;
    description.report(warningAt('openapi/unsendable-body', message, at));
  }
  return undefined;
}

function argumentsOf(
  parameters: readonly Parameter[],
  body: BodyChoice | undefined,
  views: Views,
  at: Position,
): Ir.ObjectSchema {
  const fields: Ir.SchemaField[] = [];
  for (const [location, key] of Object.entries(GROUPS)) {
    const own = parameters.filter((one) => one.location === location).map(({ field }) => field);
    if (own.length === 0 && key !== 'query' && key !== 'headers') continue;
    const shape = views.of({ kind: 'object', fields: own }, 'request');
    fields.push({ key, name: key, shape, optional: own.every((field) => field.optional), at });
  }
  if (body !== undefined) {
    const direction = body.format === 'multipart' ? 'upload' : 'request';
    fields.push({ ...body.field, shape: views.of(body.field.shape, direction) });
  }
  return { kind: 'object', fields };
}

function stylesOf(
  parameters: readonly Parameter[],
  body: BodyChoice | undefined,
): Ir.Route['styles'] {
  const byGroup: [string, BodyChoice['styles']][] = Object.entries(GROUPS).map(
    ([location, key]) => [
      key,
      parameters
        .filter((one) => one.location === location)
        .map((one) => [one.field.key, one.style]),
    ],
  );
  const styled = [...byGroup, ['body', body?.styles ?? []] as const].flatMap(([key, styles]) => {
    const own = styles.filter(([, style]) => Object.keys(style).length > 0);
    return own.length === 0 ? [] : [[key, Object.fromEntries(own)] as const];
  });
  return styled.length === 0 ? undefined : Object.fromEntries(styled);
}

function eventOf(data: Ir.Schema, at: Position): Ir.ObjectSchema {
  const field = (key: string, shape: Ir.Schema, optional = false): Ir.SchemaField => ({
    key,
    name: key,
    shape,
    optional,
    at,
  });
  const text = { kind: 'string' } as const;
  const fields = [field('event', text), field('data', data), field('id', text, true)];
  return { kind: 'object', fields };
}

function describe({ node, pathItem }: NamedEndpoint): string {
  const [server] = [...serverUrls(node), ...serverUrls(pathItem)];
  const texts = new Set([node.text('summary')?.trim(), node.text('description')?.trim()]);
  if (server !== undefined)
    texts.add(`Served at ${server}: call it on a client with that \`url\`.`);
  return [...texts].filter(Boolean).join('\n\n');
}
