import type { RefSchema, Schema } from '../../ir/openapi.js';
import { cycleGroups } from '../../ir/type-graph.js';
import type { Node } from '../document/node.js';
import { NEVER, nullableOf, unionOf } from './unions.js';

/** A schema that gets a name. Until all are known, a number stands in for that name. */
export interface Definition {
  readonly name: string;
  readonly ref: RefSchema;
  readonly node: Node;
  /** Its entry in the document's own list of schemas. */
  readonly listedAs?: Node;
  shape: Schema;
}

/** The schemas that `$ref`s point at, and those that must be named to be written at all. */
export class Definitions {
  readonly all: Definition[] = [];
  /** Those whose shape is still to be read. */
  readonly unread: Definition[] = [];
  readonly #byNode = new Map<Node, Definition>();
  readonly #listedAs = new Map<Node, Node>();

  /** `Pet: { $ref: pet.yaml }` lists the file's schema as `Pet`, rather than making an alias. */
  list(entry: Node, definition: Node): void {
    const isFree = !this.#listedAs.has(definition);
    this.#listedAs.set(entry, entry);
    if (isFree) this.#listedAs.set(definition, entry);
    if (isFree && definition !== entry) this.#stands.set(entry, definition);
  }

  readonly #stands = new Map<Node, Node>();

  refTo(target: Node): RefSchema {
    const node = this.#stands.get(target) ?? target;
    let definition = this.#byNode.get(node);
    if (definition === undefined) {
      this.#byNode.set(node, (definition = this.add(node, this.#listedAs.get(node))));
      this.unread.push(definition);
    }
    return definition.ref;
  }

  /** A definition whose shape the caller fills in. */
  add(node: Node, listedAs?: Node): Definition {
    const name = String(this.all.length);
    const ref = { kind: 'ref', name } as const;
    const definition = { name, ref, node, shape: NEVER, ...(listedAs && { listedAs }) };
    this.all.push(definition);
    return definition;
  }

  get({ name }: RefSchema): Definition {
    const definition = this.all[Number(name)];
    if (definition === undefined) throw new Error(`No definition ${name}.`);
    return definition;
  }

  /** The schema behind any references. */
  resolve(schema: Schema): Schema {
    let resolved = schema;
    while (resolved.kind === 'ref') resolved = this.get(resolved).shape;
    return resolved;
  }

  /** TypeScript refuses unions that hold each other, so each gets the members of them all. */
  flattenCircularUnions(): void {
    const aliased = ({ shape }: Definition): Definition[] =>
      choicesOf(shape).flatMap((choice) => (choice.kind === 'ref' ? this.get(choice) : []));
    for (const group of cycleGroups(this.all, aliased)) {
      if (group.length === 1 && !group.some((only) => aliased(only).includes(only))) continue;
      const inside = new Set(group.map(({ name }) => name));
      const union = unionOf(
        group
          .flatMap(({ shape }) => choicesOf(shape))
          .filter((choice) => choice.kind !== 'ref' || !inside.has(choice.name)),
      );
      const isNullable = group.some(({ shape }) => shape.kind === 'nullable');
      for (const definition of group) definition.shape = isNullable ? nullableOf(union) : union;
    }
  }
}

function choicesOf(schema: Schema): readonly Schema[] {
  if (schema.kind === 'nullable') return choicesOf(schema.inner);
  return schema.kind === 'union' ? schema.members : [schema];
}
