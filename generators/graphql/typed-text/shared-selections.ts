import type { Field, ObjectShape, Shape, UnionShape } from '../../ir/api.js';
import { SCHEMA_NAMESPACE, type SharedResult } from '../../ir/graphql.js';
import { upperFirst } from '../../ir/names.js';
import { innerShapes } from '../../ir/type-graph.js';
import { stemOf } from '../generated-names.js';

/** A result is worth naming parts of once it has this many parts, most of them repeats. */
const FEWEST_PARTS = 1000;
const FEWEST_REPEATS = 4;

/** Whether writing the result out in full would mostly repeat the same selections. */
export function isRepetitive(root: Shape, fragmentNames: ReadonlyMap<Shape, string>): boolean {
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
 * A result with each distinct selection under a name of its own. The plugin writes an inner
 * selection again for each member of an interface, so its text multiplies with each level.
 */
export function shareSelections(
  root: ObjectShape | UnionShape,
  typeName: string,
  fragmentNames: ReadonlyMap<Shape, string>,
): SharedResult {
  const parts: { name: string; shape: Shape }[] = [];
  const refs = new Map<Shape, Shape>();
  const names = new Map<string, string>();
  const counts = new Map<string, number>();

  function use(shape: Shape, key: string): Shape {
    if (shape.kind === 'nullable') return { ...shape, inner: use(shape.inner, key) };
    if (shape.kind === 'list') return { ...shape, item: use(shape.item, key) };
    if (shape.kind === 'ref') return { kind: 'ref', name: `${SCHEMA_NAMESPACE}.${shape.name}` };
    if (shape.kind !== 'object' && shape.kind !== 'union') return shape;
    const ref = refs.get(shape) ?? { kind: 'ref', name: nameOf(shape, key) };
    refs.set(shape, ref);
    return ref;
  }

  function nameOf(selection: ObjectShape | UnionShape, key: string): string {
    const fragment = fragmentNames.get(selection);
    if (fragment !== undefined) return `${stemOf(fragment)}Fragment`;
    const shape = define(selection);
    const spelling = spell(shape);
    let name = names.get(spelling);
    if (name === undefined) {
      const stem = upperFirst(key);
      counts.set(stem, (counts.get(stem) ?? 0) + 1);
      names.set(spelling, (name = `${typeName}_${stem}_${counts.get(stem)}`));
      parts.push({ name, shape });
    }
    return name;
  }

  /** Members that differ only in `__typename` become one. */
  function define(selection: ObjectShape | UnionShape): Shape {
    const groups = new Map<string, { fields: Field[]; tags: (string | number | boolean)[] }>();
    for (const member of selection.kind === 'union' ? selection.members : [selection]) {
      if (member.kind !== 'object') continue;
      const fields = member.fields.map((field) => ({
        ...field,
        shape: use(field.shape, field.key),
      }));
      const spelling = spell(fields.map((field) => (isTag(field) ? field.optional : field)));
      const group = groups.get(spelling) ?? { fields, tags: [] };
      const tag = fields.find(isTag)?.shape;
      if (tag?.kind === 'enum') group.tags.push(...tag.values);
      groups.set(spelling, group);
    }
    const members = [...groups.values()].map(({ fields, tags }): Shape => ({
      kind: 'object',
      fields: fields.map((field) =>
        isTag(field) ? { ...field, shape: { kind: 'enum', values: tags } } : field,
      ),
    }));
    return { kind: 'union', members };
  }

  return { root: define(root), parts };
}

function isTag({ key, name }: Field): boolean {
  return key === '__typename' && name === '__typename';
}

function spell(value: unknown): string {
  return JSON.stringify(value, (key, inner: unknown) =>
    key === 'at' || key === 'description' ? undefined : inner,
  );
}
