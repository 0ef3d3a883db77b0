import type { BodyFormat, Schema, SchemaField } from '../../ir/openapi.js';
import type { Node } from '../document/node.js';
import type { Root } from '../document/open-root.js';
import type { SchemaReader } from '../schemas/schema-reader.js';
import { UNKNOWN } from '../schemas/unions.js';
import type { Endpoint } from './endpoints.js';
import {
  contentOf,
  essenceOf,
  isLines,
  mediaKind,
  swaggerTypes,
  type Media,
} from './media-types.js';
import { readHeaders } from './response-headers.js';
import { eventRules, readEvents, readItem, type DeclaredEvents } from './streams.js';

/** One body that a status may come with. */
export interface ResponseBody {
  /** Empty when there is no body. */
  readonly type: string;
  readonly format: BodyFormat;
  readonly shape: Schema;
  readonly events?: DeclaredEvents;
  /** The JSON body in another syntax. It is read if it comes, but is not asked for. */
  readonly isTwin?: true;
}

export interface DeclaredResponse {
  /** Such as `200`, `4XX` or `default`. */
  readonly status: string;
  readonly bodies: readonly ResponseBody[];
  readonly headers: readonly SchemaField[];
}

const NO_BODY: ResponseBody = { type: '', format: 'empty', shape: { kind: 'void' } };

export function readResponses(
  endpoint: Endpoint,
  root: Root,
  schemas: SchemaReader,
): DeclaredResponse[] {
  const { description } = root;
  const listed = description.entriesOf(description.follow(endpoint.node.get('responses')));
  return listed.flatMap((entry) => {
    if (entry.key.startsWith('x-')) return [];
    if (!/^([1-5](\d\d|xx)|default)$/i.test(entry.key)) {
      const message = `\`${entry.key}\` is not a status.`;
      description.invalid(entry, message, 'Write it like `200`, `4XX` or `default`.');
      return [];
    }
    const status = /^d/i.test(entry.key) ? 'default' : entry.key.toUpperCase();
    const node = description.follow(entry);
    if (node === undefined || status.startsWith('1')) return [];
    if (!node.isMapping && node.value !== null) {
      description.invalid(
        node,
        'A response must be a mapping.',
        'Put its text under `description`.',
      );
    }
    const isEmpty = endpoint.verb === 'HEAD' || /^(204|205|304)$/.test(status);
    const bodies = isEmpty ? [] : readBodies(mediaOf(node, endpoint, root), root, schemas);
    const headers = /^(2|default)/.test(status) ? readHeaders(node, description) : [];
    return [{ status, bodies: bodies.length > 0 ? bodies : [NO_BODY], headers }];
  });
}

function mediaOf(response: Node, { node }: Endpoint, root: Root): Media[] {
  const schema = response.get('schema');
  if (!root.isSwagger && schema === undefined) return contentOf(response, root);
  if (!root.isSwagger && response.get('content')) return contentOf(response, root);
  const types = swaggerTypes('produces', node, root);
  // With no schema, only a stream needs to be known beforehand.
  const isStream = response.key === '200' && types.every((type) => mediaKind(type) === 'events');
  return schema === undefined && !isStream ? [] : types.map((type) => ({ type, schema }));
}

function readBodies(offered: readonly Media[], root: Root, schemas: SchemaReader): ResponseBody[] {
  // With `itemSchema` alone, the description says that it is read item by item.
  const isOnlyItems = ({ type, schema, itemSchema }: Media): boolean =>
    isLines(type) && itemSchema !== undefined && schema === undefined;
  const kept = withoutTwins(offered.filter((media) => !isOnlyItems(media)));
  const bodies = kept.map((media): ResponseBody => {
    if (mediaKind(media.type) !== 'events') return readBody(media, schemas);
    const events = readEvents(media, schemas, root.description);
    return { type: media.type, format: eventRules(events).format, shape: UNKNOWN, events };
  });
  const [first] = bodies;
  for (const media of offered) {
    const { type, schema } = media;
    const isGateway = /^Stream result of /.test(schema?.text('title') ?? '');
    if (isLines(type) || isGateway) {
      bodies.push({ type, format: 'json-lines', shape: readItem(media, schemas) });
    } else if (
      first?.format === 'json-string' &&
      !kept.includes(media) &&
      /^text\/plain/i.test(type)
    ) {
      bodies.push({ ...first, type, format: 'text', isTwin: true });
    }
  }
  return bodies;
}

/** Leaves out what is only the JSON body in another syntax, since the client asks for the JSON. */
function withoutTwins(offered: readonly Media[]): readonly Media[] {
  const json =
    offered.find(({ type }) => essenceOf(type) === 'application/json') ??
    offered.find(({ type }) => mediaKind(type) === 'json');
  if (json === undefined || offered.length === 1) return offered;
  const spelling = JSON.stringify(json.schema);
  const isTwin = ({ type, schema }: Media): boolean =>
    mediaKind(type) !== 'events' &&
    (/[/+-](xml|yaml)$/.test(essenceOf(type)) || JSON.stringify(schema) === spelling);
  return [json, ...offered.filter((media) => media !== json && !isTwin(media))];
}

function readBody({ type, schema }: Media, schemas: SchemaReader): ResponseBody {
  const kind = mediaKind(type);
  const isString = schema !== undefined && schemas.isString(schema);
  const read = (): Schema => (schema === undefined ? UNKNOWN : schemas.read(schema));
  const asText = (): Schema => (isString ? read() : { kind: 'string' });
  const isBinary = schema !== undefined && schemas.isBinary(schema);
  if (isBinary || kind === 'binary' || kind === 'multipart') {
    return { type, format: 'binary', shape: { kind: 'binary' } };
  }
  if (kind === 'any' && schema === undefined) return { type, format: 'any', shape: UNKNOWN };
  if (kind !== 'json' && kind !== 'any') return { type, format: 'text', shape: asText() };
  const shape = read();
  if (kind === 'any' && isBytes(shape)) return { type, format: 'base64', shape };
  if (kind === 'any' && shape.kind === 'list' && isBytes(shape.item)) {
    return { type, format: 'base64-list', shape };
  }
  if (isString) return { type, format: kind === 'any' ? 'text' : 'json-string', shape };
  return { type, format: shape.kind === 'unknown' ? 'json-any' : 'json', shape };
}

function isBytes(shape: Schema): boolean {
  return shape.kind === 'string' && shape.checks?.format === 'byte';
}
