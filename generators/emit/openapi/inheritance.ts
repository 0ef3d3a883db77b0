import type {
  NamedSchema,
  ObjectSchema,
  RefSchema,
  Schema,
  SchemaField,
} from '../../ir/openapi.js';

export interface Inheritance {
  readonly bases: readonly RefSchema[];
  /** The fields that the bases do not give as they are. */
  readonly fields: readonly SchemaField[];
}

/** Writes an object as the types that it extends and what it adds, wherever that is the same type. */
export function inheritanceOf(
  schema: ObjectSchema,
  types: ReadonlyMap<string, NamedSchema>,
): Inheritance {
  if (schema.bases === undefined || schema.rest !== undefined) {
    return { bases: [], fields: schema.fields };
  }
  const own = new Map(schema.fields.map((field) => [field.key, field]));
  const inherited = new Set<string>();
  const restated = new Set<string>();
  const bases = schema.bases.filter(({ name }) => {
    const base = types.get(name)?.shape;
    if (base?.kind !== 'object' || base.rest !== undefined || base.fields.length === 0)
      return false;
    if (!base.fields.every((field) => narrows(own.get(field.key), field))) return false;
    for (const { key, optional, shape } of base.fields) {
      const field = own.get(key);
      (field?.optional === optional && isSame(field.shape, shape) ? inherited : restated).add(key);
    }
    return true;
  });
  const fields = schema.fields.filter(({ key }) => !inherited.has(key) || restated.has(key));
  return { bases, fields };
}

function narrows(field: SchemaField | undefined, base: SchemaField): boolean {
  if (field === undefined || (field.optional && !base.optional)) return false;
  const { shape } = field;
  if (shape.kind !== 'enum') return isSame(shape, base.shape);
  const wider = base.shape;
  return shape.values.every((value) =>
    wider.kind === 'enum' ? wider.values.includes(value) : typeof value === wider.kind,
  );
}

function isSame(left: Schema, right: Schema): boolean {
  return left === right || spell(left) === spell(right);
}

function spell(schema: Schema): string {
  return JSON.stringify(schema, (key, value: unknown) =>
    ['at', 'checks', 'description', 'example'].includes(key) ? undefined : value,
  );
}
