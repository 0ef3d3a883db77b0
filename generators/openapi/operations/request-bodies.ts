import type { ParameterStyle, RequestBody, Schema, SchemaField } from '../../ir/openapi.js';
import type { Node } from '../document/node.js';
import type { Root } from '../document/open-root.js';
import { notesOf } from '../schemas/properties.js';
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
import type { Parameter } from './parameters.js';
import { readItem } from './streams.js';
import { styleOf } from './styles.js';

const PREFERENCE = ['json', 'form', 'multipart', 'text', 'binary', 'lines'];

/** One of the ways in which an operation takes its body. */
export interface BodyChoice extends RequestBody {
  readonly field: SchemaField;
  readonly styles: readonly (readonly [string, ParameterStyle])[];
  readonly schema?: Node | undefined;
}

/** The ways to send the body, best first; none when the operation takes no body. */
export function readBodies(
  { node: operation }: Endpoint,
  parameters: readonly Parameter[],
  root: Root,
  schemas: SchemaReader,
): BodyChoice[] {
  const formFields = parameters.filter(({ location }) => location === 'formData');
  if (formFields.length > 0) return swaggerForm(formFields, operation, root, schemas);
  const node = root.isSwagger
    ? parameters.find(({ location }) => location === 'body')?.node
    : root.description.follow(operation.get('requestBody'));
  if (node === undefined) return [];
  if (!root.isSwagger && node.get('content') === undefined) {
    root.description.invalid(node, 'A request body needs `content`.');
  }
  const offered: Media[] = root.isSwagger
    ? swaggerTypes('consumes', operation, root).map((type) => ({
        type,
        schema: node.get('schema'),
      }))
    : contentOf(node, root);
  const choices = offered.flatMap((media): BodyChoice[] => {
    const format = formatOf(media, schemas);
    const shape = shapeOf(format, media, schemas);
    const optional = node.flag('required') !== true;
    const field = { key: 'body', name: 'body', shape, optional, ...notesOf([node]), at: node.at };
    const isWildJson = format === 'json' && media.type.includes('*');
    const type = isWildJson ? 'application/json' : media.type;
    const choice = {
      format,
      type,
      field,
      styles: encodingsOf(media, format, root),
      schema: media.schema,
    };
    const item = isLines(type) ? readItem(media, schemas) : undefined;
    if (item === undefined) return [choice];
    const list = { ...field, shape: { kind: 'list', item } as const };
    return [choice, { format: 'lines', type, field: list, styles: [] }];
  });
  const rank = ({ format, type }: BodyChoice): number =>
    PREFERENCE.indexOf(format) * 2 + Number(essenceOf(type) !== 'application/json');
  return choices.sort((left, right) => rank(left) - rank(right));
}

function formatOf({ type, schema }: Media, schemas: SchemaReader): RequestBody['format'] {
  const kind = mediaKind(type);
  if (schema !== undefined && schemas.isBinary(schema)) return 'binary';
  if (kind === 'any') return schema === undefined ? 'binary' : 'json';
  return kind === 'events' ? 'text' : kind;
}

function shapeOf(format: RequestBody['format'], { schema }: Media, schemas: SchemaReader): Schema {
  if (format === 'binary') return { kind: 'binary', upload: true };
  if (format === 'text') {
    const isScalar = schema && schemas.typesOf(schema)?.every((type) => !/object|array/.test(type));
    return isScalar ? schemas.read(schema) : { kind: 'string' };
  }
  if (schema !== undefined) return schemas.read(schema);
  return format === 'json' ? UNKNOWN : { kind: 'object', fields: [], rest: UNKNOWN };
}

export function encodingsOf(media: Media, format: string, root: Root): BodyChoice['styles'] {
  if (format !== 'form' && format !== 'multipart') return [];
  return root.description.entriesOf(media.encoding).map((encoding) => {
    const isStyled = ['style', 'explode', 'allowReserved'].some((key) => encoding.get(key));
    // A styled object is spread over fields; any other is sent as JSON.
    if (isStyled) return [encoding.key, { style: 'form', ...styleOf(encoding, 'query', root) }];
    const type = encoding.text('contentType');
    if (type === undefined) return [encoding.key, {}];
    if (format === 'multipart') return [encoding.key, { type }];
    return [encoding.key, mediaKind(type) === 'json' ? { style: 'json' } : {}];
  });
}

function swaggerForm(
  parameters: readonly Parameter[],
  operation: Node,
  root: Root,
  schemas: SchemaReader,
): BodyChoice[] {
  const isFile = ({ node }: Parameter): boolean => schemas.isBinary(node.get('items') ?? node);
  const kinds = swaggerTypes('consumes', operation, root).map(mediaKind);
  const isMultipart =
    parameters.some(isFile) || (kinds.includes('multipart') && !kinds.includes('form'));
  const fields = parameters.map(({ field }) => field);
  const optional = fields.every((field) => field.optional);
  const shape = { kind: 'object', fields } as const;
  return [
    {
      format: isMultipart ? 'multipart' : 'form',
      type: isMultipart ? 'multipart/form-data' : 'application/x-www-form-urlencoded',
      field: { key: 'body', name: 'body', shape, optional, at: operation.at },
      styles: parameters
        .filter((one) => !isFile(one))
        .map(({ field, style }) => [field.key, style]),
    },
  ];
}
