import { compareText } from '../../ir/names.js';
import type { NamedSchema, ObjectSchema, Schema, SchemaField } from '../../ir/openapi.js';
import { TypeGraph } from '../../ir/type-graph.js';
import type { Definition, Definitions } from './definitions.js';
import { notesOf } from './properties.js';
import type { SchemaNames } from './schema-names.js';
import { tellingKey } from './telling-key.js';

/** An `upload` is a request in a multipart body, where binary strings are files. */
export type Direction = 'response' | 'request' | 'upload';

/** In the order in which they get the schema's own name. */
const SUFFIXES: Readonly<Record<Direction, string>> = {
  response: 'Output',
  request: 'Input',
  upload: 'Upload',
};

interface View {
  readonly definition: Definition;
  readonly direction: Direction;
  /** It was asked for after `settle`, so it has the schema's own name only if it is alone. */
  readonly isLate: boolean;
  /** Shared by all that refer to it, and named once all views are known. */
  readonly ref: { readonly kind: 'ref'; name: string };
}

/**
 * Gives schemas as requests or responses see them. A named schema has one view, unless it holds a
 * `readOnly`, `writeOnly` or binary property and travels in more than one way.
 */
export class Views {
  /** Whether a value of the schema may hold a file. */
  readonly holdsBinary: (schema: Schema) => boolean;
  readonly #definitions: Definitions;
  readonly #names: SchemaNames;
  readonly #holdsOneWay: (schema: Schema) => boolean;
  readonly #views = new Map<Definition, Partial<Record<Direction, View>>>();
  readonly #unbuilt: View[] = [];
  readonly #shapes = new Map<View, Schema>();
  #isSettled = false;

  constructor(definitions: Definitions, names: SchemaNames) {
    this.#definitions = definitions;
    this.#names = names;
    const graph = new TypeGraph(definitions.all);
    this.#holdsOneWay = graph.holding(
      (shape) => shape.kind === 'object' && shape.fields.some((field) => 'only' in field),
    );
    this.holdsBinary = graph.holding(isBinaryString);
  }

  /** The schema behind any references and nullability. */
  resolve(schema: Schema): Schema {
    const resolved = this.#definitions.resolve(schema);
    return resolved.kind === 'nullable' ? this.resolve(resolved.inner) : resolved;
  }

  of(schema: Schema, direction: Direction): Schema {
    switch (schema.kind) {
      case 'ref':
        return this.#view(this.#definitions.get(schema), direction).ref;
      case 'nullable':
        return { kind: 'nullable', inner: this.of(schema.inner, direction) };
      case 'list':
        return { ...schema, item: this.of(schema.item, direction) };
      case 'object':
        return this.ofObject(schema, direction);
      case 'union': {
        const key = tellingKey(schema.members, (member) => this.#definitions.resolve(member));
        const members = schema.members.map((member) => this.of(member, direction));
        return { kind: 'union', ...(key !== undefined && { discriminator: key }), members };
      }
      default:
        return direction === 'upload' && isBinaryString(schema)
          ? { kind: 'binary', upload: true }
          : schema;
    }
  }

  ofObject(schema: ObjectSchema, direction: Direction): ObjectSchema {
    const hidden = direction === 'response' ? 'request' : 'response';
    const fields: SchemaField[] = [];
    for (const field of schema.fields) {
      if (field.only === hidden) continue;
      const shape = this.of(field.shape, direction);
      fields.push(shape === field.shape ? field : { ...field, shape });
    }
    const bases = schema.bases?.map((base) => this.#definitions.get(base));
    const [base, otherBase] = bases ?? [];
    return {
      kind: 'object',
      ...(base && !otherBase && { typeName: this.#names.of(base).name }),
      fields,
      ...(schema.rest && { rest: this.of(schema.rest, direction) }),
      ...(bases && { bases: bases.map((one) => this.#view(one, direction).ref) }),
    };
  }

  /** Builds the views so far, and one of each of `alsoWanted`. These have first choice of names. */
  settle(alsoWanted: readonly Definition[]): void {
    this.#build();
    for (const definition of alsoWanted.filter((wanted) => !this.#views.has(wanted))) {
      this.#view(definition, 'response');
    }
    this.#build();
    this.#isSettled = true;
  }

  /** Builds and names every view that was asked for. */
  finish(): NamedSchema[] {
    this.#build();
    return [...this.#views]
      .map(([definition, views]) => ({ ...this.#names.of(definition), views }))
      .sort((left, right) => compareText(left.name, right.name))
      .flatMap(({ name, identifier, views }) =>
        [views.response, views.request, views.upload]
          .filter((view) => view !== undefined)
          .sort((left, right) => Number(left.isLate) - Number(right.isLate))
          .map((view, index) => {
            if (index === 0) return this.#named(view, name, name, identifier);
            const suffix = SUFFIXES[view.direction];
            const exportedAs = this.#names.identifiers.claim(identifier + suffix);
            return this.#named(view, name, this.#names.names.claim(name + suffix), exportedAs);
          }),
      )
      .sort((left, right) => compareText(left.name, right.name));
  }

  #named(view: View, typeName: string, name: string, exportedAs: string): NamedSchema {
    const { node, listedAs = node } = view.definition;
    const { description, deprecated, example } = notesOf([node, listedAs]);
    view.ref.name = name;
    return {
      name,
      exportedAs,
      shape: withTypeName(this.#shapes.get(view) ?? view.definition.shape, typeName),
      ...(description !== undefined && { description }),
      ...(deprecated && { deprecated }),
      ...(example !== undefined && { example }),
      at: node.at,
    };
  }

  #build(): void {
    for (let view = this.#unbuilt.pop(); view !== undefined; view = this.#unbuilt.pop()) {
      this.#shapes.set(view, this.of(view.definition.shape, view.direction));
    }
  }

  #view(definition: Definition, wanted: Direction): View {
    let direction = wanted;
    if (direction === 'upload' && !this.holdsBinary(definition.ref)) direction = 'request';
    if (direction === 'request' && !this.#holdsOneWay(definition.ref)) direction = 'response';
    const views = this.#views.get(definition) ?? {};
    let view = views[direction];
    if (view === undefined) {
      view = views[direction] = {
        definition,
        direction,
        isLate: this.#isSettled,
        ref: { kind: 'ref', name: '' },
      };
      this.#views.set(definition, views);
      this.#unbuilt.push(view);
    }
    return view;
  }
}

function isBinaryString(schema: Schema): boolean {
  return schema.kind === 'string' && schema.checks?.format === 'binary';
}

function withTypeName(schema: Schema, typeName: string): Schema {
  if (schema.kind === 'nullable') return { ...schema, inner: withTypeName(schema.inner, typeName) };
  return schema.kind === 'object' ? { ...schema, typeName } : schema;
}
