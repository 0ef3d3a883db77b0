import type { ApiIr, ObjectShape, Shape, UnionShape } from '../../ir/api.js';
import type { Tree, TreeField, UnionMember } from '../../ir/app.js';
import { isTooLargeToSpell } from '../../ir/selection-size.js';
import { coreOf, namedType } from '../../ir/shapes.js';

/** Decides which objects become models. A builder without one only looks for adapters' values. */
export interface ModelFinder {
  isModel(names: readonly string[]): boolean;
  /** Returns `undefined` when the object does not become a model. */
  modelTree(
    selection: ObjectShape,
    names: readonly string[],
    builder: TreeBuilder,
  ): Tree | undefined;
  /** A key for the enclosing models, since one named type may give a different tree inside each. */
  surroundings(): string;
}

/** Named trees, shared by the builders of one entry. */
export type Parts = Map<string, { name: string; tree: Tree }>;

const partsByName = new WeakMap<Parts, Parts>();

/** Turns shapes into trees. A named type that is not plain becomes a part, so recursion ends. */
export class TreeBuilder {
  readonly #api: ApiIr;
  readonly #parts: Parts;
  readonly #byName: Parts;
  readonly #finder: ModelFinder | undefined;
  readonly #plain = new Set<Shape>();
  /** For a result too large to write out, in which each union becomes a part: their numbers. */
  #unions: Map<Shape, number> | undefined;

  constructor(api: ApiIr, parts: Parts, finder?: ModelFinder) {
    this.#api = api;
    this.#parts = parts;
    this.#byName = partsByName.get(parts) ?? new Map();
    partsByName.set(parts, this.#byName);
    this.#finder = finder;
  }

  build(shape: Shape, names: readonly string[] = []): Tree {
    if (isTooLargeToSpell(shape)) this.#unions ??= new Map();
    if (!this.#finder?.isModel(names) && this.#isPlain(shape)) return this.asPlain(shape);
    switch (shape.kind) {
      case 'custom':
        return shape;
      case 'nullable':
        return { kind: 'nullable', inner: this.build(shape.inner, names) };
      case 'list':
        return { kind: 'list', item: this.build(shape.item) };
      case 'ref':
        return this.#part(shape.name, names);
      case 'union':
        return this.#union(shape);
      case 'object': {
        const allNames = shape.typeName === undefined ? names : [...names, shape.typeName];
        const model = this.#finder?.modelTree(shape, allNames, this);
        if (model !== undefined) return model;
        const fields = shape.fields.map((field) => this.field(field));
        return { kind: 'object', fields, ...(shape.rest && { rest: this.build(shape.rest) }) };
      }
      default:
        return { kind: 'plain', shape };
    }
  }

  /** The tree of a shape that is known to hold no model and no adapter's value. */
  asPlain(shape: Shape): Tree {
    return { kind: 'plain', shape: this.#printable(shape, []) };
  }

  field({ key, optional, shape, description }: ObjectShape['fields'][number]): TreeField {
    return {
      key,
      optional,
      tree: this.build(shape),
      ...(description !== undefined && { description }),
    };
  }

  /** The tree inside any `nullable` and `part`. */
  unwrapped(tree: Tree): Tree {
    if (tree.kind === 'nullable') return this.unwrapped(tree.inner);
    const part = tree.kind === 'part' && this.#byName.get(tree.name);
    return part ? this.unwrapped(part.tree) : tree;
  }

  /** The name of the model that a tree is, if it is one. */
  modelOf(tree: Tree): string | undefined {
    const inner = this.unwrapped(tree);
    return inner.kind === 'model' ? inner.model : undefined;
  }

  #union(shape: UnionShape): Tree {
    const build = (): Tree => ({ kind: 'union', members: this.#members(shape) });
    if (this.#unions === undefined) return build();
    const number = this.#unions.get(shape) ?? this.#unions.size;
    this.#unions.set(shape, number);
    return this.#named('Selection', [number], build);
  }

  #part(typeName: string, names: readonly string[]): Tree {
    return this.#named(typeName, names, () => {
      const shape = namedType(this.#api, typeName)?.shape;
      return shape && !names.includes(typeName)
        ? this.build(shape, [...names, typeName])
        : undefined;
    });
  }

  #named(typeName: string, variant: readonly unknown[], build: () => Tree | undefined): Tree {
    const key = JSON.stringify([typeName, variant, this.#finder?.surroundings()]);
    let part = this.#parts.get(key);
    if (part === undefined) {
      let name = typeName;
      for (let count = 2; this.#byName.has(name); count++) name = `${typeName} ${count}`;
      this.#parts.set(key, (part = { name, tree: { kind: 'plain', shape: { kind: 'unknown' } } }));
      this.#byName.set(name, part);
      part.tree = build() ?? part.tree;
    }
    return { kind: 'part', name: part.name };
  }

  /**
   * Members with more required keys come first, because the runtime takes the first that matches.
   */
  #members({ members, discriminator }: UnionShape): UnionMember[] {
    const marksOf = (member: Shape): UnionMember['when'] => {
      const { type } = coreOf(member, this.#api);
      if (type.kind !== 'object') return type.kind === 'list' ? 'list' : {};
      const tagged = type.fields.filter(({ key }) => key === discriminator);
      const marks = tagged.length > 0 ? tagged : type.fields.filter(({ optional }) => !optional);
      return Object.fromEntries(
        marks.map(({ key, shape }) => {
          const mark = coreOf(shape, this.#api);
          const isTag =
            mark.type.kind === 'enum' && (key === discriminator || mark.type.values.length === 1);
          return [
            key,
            isTag && !mark.nullable && mark.type.kind === 'enum' ? mark.type.values : [],
          ];
        }),
      );
    };
    return members
      .map((member) => ({ when: marksOf(member), tree: this.build(member) }))
      .sort((left, right) => Object.keys(right.when).length - Object.keys(left.when).length);
  }

  #isPlain(root: Shape): boolean {
    const seen = new Set([root]);
    for (const shape of seen) {
      if (this.#plain.has(shape)) continue;
      if (shape.kind === 'union' && this.#unions !== undefined) return false;
      const name =
        shape.kind === 'ref' ? shape.name : shape.kind === 'object' ? shape.typeName : undefined;
      if (shape.kind === 'custom' || (name !== undefined && this.#finder?.isModel([name])))
        return false;
      for (const child of this.#children(shape)) seen.add(child);
    }
    for (const shape of seen) this.#plain.add(shape);
    return true;
  }

  #children(shape: Shape): readonly Shape[] {
    switch (shape.kind) {
      case 'nullable':
        return [shape.inner];
      case 'list':
        return [shape.item];
      case 'union':
        return shape.members;
      case 'object':
        return [...shape.fields.map((field) => field.shape), ...(shape.rest ? [shape.rest] : [])];
      case 'ref':
        return [namedType(this.#api, shape.name)?.shape ?? { kind: 'unknown' }];
      default:
        return [];
    }
  }

  /** The shape with each `ref` under the name that its API exports, or else spelled out. */
  #printable(shape: Shape, open: readonly string[]): Shape {
    const inner = (child: Shape): Shape => this.#printable(child, open);
    switch (shape.kind) {
      case 'nullable':
        return { ...shape, inner: inner(shape.inner) };
      case 'list':
        return { ...shape, item: inner(shape.item) };
      case 'union':
        return { ...shape, members: shape.members.map(inner) };
      case 'object': {
        const fields = shape.fields.map((field) => ({ ...field, shape: inner(field.shape) }));
        return { ...shape, fields, ...(shape.rest && { rest: inner(shape.rest) }) };
      }
      case 'ref': {
        const type = namedType(this.#api, shape.name);
        if (type?.exportedAs !== undefined) return { kind: 'ref', name: type.exportedAs };
        if (type === undefined || open.includes(shape.name)) return { kind: 'unknown' };
        return this.#printable(type.shape, [...open, shape.name]);
      }
      default:
        return shape;
    }
  }
}
