import { getNamedType, isObjectType, type GraphQLSchema } from 'graphql';
import type { Field, ObjectShape, Shape, UnionShape } from '../../ir/api.js';
import { OTHER, SCHEMA_PREFIX, type ResultType } from '../../ir/graphql.js';
import { upperFirst } from '../../ir/names.js';
import { innerShapes } from '../../ir/type-graph.js';
import { stemOf } from '../generated-names.js';

/** A result is worth naming parts of once it has this many parts, most of them repeats. */
const FEWEST_PARTS = 1000;
const FEWEST_REPEATS = 4;

/** Whether writing the result out in full would mostly repeat the same selections. */
function isRepetitive(root: Shape, fragmentNames: ReadonlyMap<Shape, string>): boolean {
  const sizes = new Map<Shape, number>();
  let distinct = 0;
  function sizeOf(shape: Shape): number {
    let size = sizes.get(shape);
    if (size === undefined) {
      const inner = fragmentNames.has(shape) ? [] : innerShapes(shape);
      distinct += inner.length;
      sizes.set(shape, (size = inner.reduce((sum, one) => sum + sizeOf(one), 1)));
    }
    return size;
  }
  const size = sizeOf(root);
  return size > FEWEST_PARTS && size > FEWEST_REPEATS * distinct;
}

/**
 * A result as its type is written: fragments and enums go by their names, and members of a union
 * that differ only in `__typename` are one. Under an interface, an inner selection is repeated for
 * each member, and multiplies with each level; in such a result, each selection gets a name.
 */
export function resultType(
  root: ObjectShape | UnionShape,
  typeName: string,
  fragmentNames: ReadonlyMap<Shape, string>,
  schema: GraphQLSchema,
): ResultType & { readonly enums: readonly string[] } {
  const namesParts = isRepetitive(root, fragmentNames);
  const parts: { name: string; shape: Shape }[] = [];
  const enums = new Set<string>();
  const written = new Map<Shape, Shape>();
  const named = new Map<number, Shape>();
  const counts = new Map<string, number>();
  const idOf = identities();

  function use(shape: Shape, field: Field, owner: ObjectShape): Shape {
    if (shape.kind === 'nullable') return { ...shape, inner: use(shape.inner, field, owner) };
    if (shape.kind === 'list') return { ...shape, item: use(shape.item, field, owner) };
    if (shape.kind === 'ref') return enumRef(shape.name);
    if (shape.kind === 'enum' && field.name !== '__typename') {
      const type = schema.getType(owner.typeName ?? '');
      const own = isObjectType(type) ? getNamedType(type.getFields()[field.name]?.type) : undefined;
      if (own === undefined) return shape;
      if (!shape.values.includes(OTHER)) return enumRef(own.name);
      return { kind: 'union', members: [enumRef(own.name), { kind: 'enum', values: [OTHER] }] };
    }
    if (shape.kind !== 'object' && shape.kind !== 'union') return shape;
    const result = written.get(shape) ?? asPart(define(shape), field.key);
    written.set(shape, result);
    return result;
  }

  function enumRef(name: string): Shape {
    enums.add(name);
    return { kind: 'ref', name: SCHEMA_PREFIX + name };
  }

  function asPart(shape: Shape, key: string): Shape {
    if (!namesParts || shape.kind === 'ref') return shape;
    let ref = named.get(idOf(shape));
    if (ref === undefined) {
      const stem = upperFirst(key);
      counts.set(stem, (counts.get(stem) ?? 0) + 1);
      const name = `${typeName}_${stem}_${counts.get(stem)}`;
      named.set(idOf(shape), (ref = { kind: 'ref', name }));
      parts.push({ name, shape });
    }
    return ref;
  }

  function define(selection: ObjectShape | UnionShape): Shape {
    const fragment = fragmentNames.get(selection);
    if (fragment !== undefined) return { kind: 'ref', name: `${stemOf(fragment)}Fragment` };
    const groups = new Map<number, Field[]>();
    for (const member of selection.kind === 'union' ? selection.members : [selection]) {
      if (member.kind !== 'object') continue;
      const fields = member.fields.map((one) => ({ ...one, shape: use(one.shape, one, member) }));
      const id = idOf({
        kind: 'object',
        fields: fields.map((one) => (isTag(one) ? { ...one, shape: { kind: 'string' } } : one)),
      });
      groups.set(id, groups.get(id)?.map((one) => merged(one, fields)) ?? fields);
    }
    const members = [...groups.values()].map((fields): Shape => ({ kind: 'object', fields }));
    return members.length === 1 && members[0] ? members[0] : { kind: 'union', members };
  }

  return { root: define(root), parts, enums: [...enums] };
}

function isTag({ key, name }: Field): boolean {
  return key === '__typename' && name === '__typename';
}

/** A field that another member has too. It keeps its description unless that member's differs. */
function merged(field: Field, others: readonly Field[]): Field {
  const twin = others.find(({ key }) => key === field.key);
  if (isTag(field) && field.shape.kind === 'enum' && twin?.shape.kind === 'enum') {
    return {
      ...field,
      shape: { kind: 'enum', values: [...field.shape.values, ...twin.shape.values] },
    };
  }
  const agrees = !twin?.description || twin.description === field.description;
  return agrees ? field : { ...field, description: '' };
}

/** Makes a function that gives two shapes one number if they are the same type. */
function identities(): (shape: Shape) => number {
  const byShape = new Map<Shape, number>();
  const bySpelling = new Map<string, number>();
  return function idOf(shape): number {
    let id = byShape.get(shape);
    if (id !== undefined) return id;
    const inner = innerShapes(shape).map(idOf);
    const spelling =
      shape.kind === 'object'
        ? shape.fields
            .map(({ key, optional }, at) => `${key}${optional ? '?' : ':'}${inner[at]}`)
            .sort()
            .join()
        : inner.length > 0
          ? `${shape.kind}(${inner.join()})`
          : JSON.stringify(shape);
    id = bySpelling.get(spelling) ?? bySpelling.size;
    bySpelling.set(spelling, id);
    byShape.set(shape, id);
    return id;
  };
}
