import type { BodyFormat, Schema, SchemaField } from '../../ir/openapi.js';
import type { Node } from '../document/node.js';
import type { Root } from '../document/open-root.js';
import type { SchemaReader } from '../schemas/schema-reader.js';
import { UNKNOWN } from '../schemas/unions.js';
import type { Endpoint } from './endpoints.js';
import { contentOf, essenceOf, mediaKind, swaggerTypes, type Media } from './media-types.js';
import { readHeaders } from './response-headers.js';

/** One body that a status may come with. */
export interface ResponseBody {
  /** Empty when there is no body. */
  readonly type: string;
  readonly format: BodyFormat;
  readonly shape: Schema;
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
    const offered = isEmpty ? [] : withoutTwins(mediaOf(node, endpoint, root));
    const bodies = offered.map((media) => readBody(media, schemas));
    const headers = /^(2|default)/.test(status) ? readHeaders(node, description) : [];
    return [{ status, bodies: bodies.length > 0 ? bodies : [NO_BODY], headers }];
  });
}

function mediaOf(response: Node, { node }: Endpoint, root: Root): Media[] {
  const schema = response.get('schema');
  if (!root.isSwagger && schema === undefined) return contentOf(response, root);
  if (!root.isSwagger && response.get('content')) return contentOf(response, root);
  if (schema === undefined) return [];
  return swaggerTypes('produces', node, root).map((type) => ({ type, schema }));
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
  const types = schema && schemas.typesOf(schema);
  const isString = types?.length === 1 && types[0] === 'string';
  const read = (): Schema => (schema === undefined ? UNKNOWN : schemas.read(schema));
  const asText = (): Schema => (isString ? read() : { kind: 'string' });
  const isBinary = schema !== undefined && schemas.isBinary(schema);
  if (kind === 'events') {
    if (schema === undefined || isString) return { type, format: 'text-events', shape: asText() };
    return { type, format: 'json-events', shape: read() };
  }
  if (isBinary || kind === 'binary' || kind === 'multipart') {
    return { type, format: 'binary', shape: { kind: 'binary' } };
  }
  if (kind === 'any' && schema === undefined) return { type, format: 'any', shape: UNKNOWN };
  if (kind === 'json' || (kind === 'any' && !isString)) {
    return { type, format: 'json', shape: read() };
  }
  return { type, format: 'text', shape: asText() };
}
