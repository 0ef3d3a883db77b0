import type { ApiIr, Field, ObjectShape, Shape } from '../../ir/api.js';
import type { Checks, ObjectSchema, Schema, SchemaField } from '../../ir/openapi.js';
import type { UserExport } from '../../ir/source.js';

export type Protocol = ApiIr['protocol'];

/** From the IR's name for a property to the format's. */
type Names<Source> = { readonly [Key in keyof Source]?: string };

const CHECKS: Names<Checks> = {
  format: 'format',
  pattern: 'pattern',
  min: 'min',
  max: 'max',
  above: 'above',
  below: 'below',
};
const NOTES: Names<SchemaField> = { deprecated: 'deprecated', default: 'default' };

export function userExportV1({ module, name }: UserExport): object {
  return { module, name };
}

export function shapeV1(shape: Shape | Schema, protocol: Protocol): object {
  const checks = 'checks' in shape ? inReadOrder(shape.checks, CHECKS) : undefined;
  switch (shape.kind) {
    case 'string':
      return { kind: 'string', checks };
    case 'number':
      return { kind: 'number', integer: shape.integer, checks };
    case 'binary':
      return { kind: 'binary', upload: 'upload' in shape ? shape.upload : undefined };
    case 'enum':
      return { kind: 'enum', values: shape.values };
    case 'custom':
      return { kind: 'custom', adapter: userExportV1(shape.adapter) };
    case 'nullable':
      return { kind: 'nullable', inner: shapeV1(shape.inner, protocol) };
    case 'list':
      return { kind: 'list', item: shapeV1(shape.item, protocol), checks };
    case 'ref':
      return { kind: 'ref', name: shape.name };
    case 'union':
      return {
        kind: 'union',
        discriminator: shape.discriminator,
        members: shape.members.map((member) => shapeV1(member, protocol)),
      };
    case 'object':
      return objectV1(shape, protocol);
    default:
      return { kind: shape.kind };
  }
}

function objectV1(shape: ObjectShape & Pick<ObjectSchema, 'bases'>, protocol: Protocol): object {
  const { typeName, fields, rest, bases } = shape;
  const body = {
    fields: fields.map((field) => fieldV1(field, protocol)),
    rest: rest && shapeV1(rest, protocol),
    bases: bases?.map((base) => shapeV1(base, protocol)),
  };
  // An OpenAPI object has its name last, unless it extends exactly one other.
  return protocol === 'graphql' || bases?.length === 1
    ? { kind: 'object', typeName, ...body }
    : { kind: 'object', ...body, typeName };
}

function fieldV1(field: Field & Pick<SchemaField, 'only'>, protocol: Protocol): object {
  return {
    key: field.key,
    name: field.name,
    shape: shapeV1(field.shape, protocol),
    optional: field.optional,
    ...inReadOrder(field, NOTES),
    only: field.only,
  };
}

/**
 * The named properties, in the order in which the OpenAPI reader came upon them. That order follows
 * the parts of an `allOf`, so it differs between documents and cannot be fixed here.
 */
function inReadOrder(source: object, names: Readonly<Record<string, string>>): object {
  return Object.fromEntries(
    Object.entries(source).flatMap(([key, value]: [string, unknown]) => {
      const name = names[key];
      return name === undefined ? [] : [[name, value]];
    }),
  );
}
