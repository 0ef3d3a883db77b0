import { warningAt } from '../../diagnostics/diagnostic.js';
import type { ObjectSchema, Schema, SchemaField } from '../../ir/openapi.js';
import type { Description } from '../document/description.js';
import type { Node } from '../document/node.js';
import { Combinations } from './combinations.js';
import { Definitions } from './definitions.js';
import { Discriminators, type Tags } from './discriminators.js';
import { Expansions, type Expansion } from './expansions.js';
import {
  checksOf,
  holdsSchemas,
  isShaping,
  literalsOf,
  typesOf,
  type Literal,
} from './keywords.js';
import { Nullability, valueMembers } from './nullability.js';
import { isBareUnion, plainSpelling } from './plain-spelling.js';
import { directionOf, notesOf, propertiesOf, type Property } from './properties.js';
import { isNever, NEVER, nullableOf, unionOf, UNKNOWN } from './unions.js';

/** Schemas that one value must meet at once. */
interface Conjunction {
  readonly nodes: readonly Node[];
  /** The `oneOf` and `anyOf` lists from which a member is among the nodes already. */
  readonly chosen: readonly Node[];
  readonly isNullable: boolean;
}

/**
 * Turns JSON Schema into shapes. The shapes have no intersection: `allOf` merges keywords before
 * they are read, and a union beside other keywords gives one merged shape for each member.
 */
export class SchemaReader {
  readonly definitions = new Definitions();
  readonly #description: Description;
  readonly #expansions: Expansions;
  readonly #nullability: Nullability;
  readonly #discriminators: Discriminators;
  readonly #combinations = new Combinations(this.definitions);
  readonly #plain = new Map<string, Schema>();
  readonly #int64: 'number' | 'bigint';

  constructor(description: Description, listed: readonly Node[], int64: 'number' | 'bigint') {
    this.#description = description;
    this.#expansions = new Expansions(description);
    this.#nullability = new Nullability(description, this.#expansions);
    this.#discriminators = new Discriminators(description, this.#expansions, listed);
    this.#int64 = int64;
  }

  /** The shape of what meets all of the schemas. */
  read(...nodes: readonly Node[]): Schema {
    const spelling = nodes.length === 1 && nodes[0] ? plainSpelling(nodes[0]) : undefined;
    if (spelling === undefined) return this.#read(nodes);
    const known = this.#plain.get(spelling);
    if (known !== undefined) return known;
    const { errors } = this.#description;
    const shape = this.#read(nodes);
    // An error is to be reported at each place that has it.
    if (errors === this.#description.errors) this.#plain.set(spelling, shape);
    return shape;
  }

  #read(nodes: readonly Node[]): Schema {
    const isNullable = this.#nullability.allows(nodes);
    const shape = this.#combine({ nodes, chosen: [], isNullable });
    if (!isNullable) return shape;
    const saysNull =
      shape.kind === 'ref' && this.#nullability.allows([this.definitions.get(shape).node]);
    return saysNull && !this.#combinations.named.has(shape) ? shape : nullableOf(shape);
  }

  /** Reads the schemas that references have reached so far, and those that they reach. */
  readDefinitions(): void {
    const { unread } = this.definitions;
    for (let next = unread.pop(); next !== undefined; next = unread.pop()) {
      next.shape = this.#read([next.node]);
    }
  }

  /** Whether the schema is a string that stands for bytes. */
  isBinary(node: Node): boolean {
    return checksOf([...this.#expansions.of(node).parts], '', '').checks?.format === 'binary';
  }

  typesOf(node: Node): readonly string[] | undefined {
    return typesOf(this.partsOf([node]), this.#description);
  }

  isString(node: Node): boolean {
    return this.typesOf(node)?.join() === 'string';
  }

  literalsOf(nodes: readonly Node[]): readonly Literal[] | undefined {
    return literalsOf(this.partsOf(nodes), undefined, this.#description);
  }

  /** The schemas with all that their `$ref`s and `allOf`s bring in. */
  partsOf(nodes: readonly Node[]): Node[] {
    return [...this.#expansions.ofAll(nodes).parts];
  }

  #combine(conjunction: Conjunction): Schema {
    const { nodes, chosen } = conjunction;
    const [first] = nodes;
    if (first === undefined) return UNKNOWN;
    const expansion = this.#expansions.ofAll(nodes);
    const unions = this.#openUnions(expansion, chosen);
    const tags = this.#discriminators.tagsOf(expansion);
    const same = expansion.targets.findLast((target) =>
      this.#saysAll(target, conjunction, expansion, unions, tags),
    );
    if (same !== undefined) return this.definitions.refTo(same);
    const build = (): Schema =>
      this.#expansions.nested(first, () => {
        const [union] = unions;
        if (union === undefined) return this.#merge(expansion, tags, chosen.length > 0);
        if (expansion.parts.size === 1 && isBareUnion(first)) {
          return unionOf(valueMembers(union).map((member) => this.read(member)));
        }
        const choose = (member: Node): Schema =>
          this.#combine({ ...conjunction, nodes: [...nodes, member], chosen: [...chosen, union] });
        return unionOf(valueMembers(union).map(choose));
      });
    if (unions.length === 0 && ![...expansion.parts].some(holdsSchemas)) return build();
    this.#combinations.checkLimits(expansion.parts.size, unions, first);
    return this.#combinations.share([...expansion.parts, ...chosen], nodes.at(-1) ?? first, build);
  }

  /** The unions that no member has been chosen from, here or by a variant that extends its union. */
  #openUnions({ parts }: Expansion, chosen: readonly Node[]): Node[] {
    const unions: Node[] = [];
    for (const part of parts) {
      for (const union of [part.get('oneOf'), part.get('anyOf')]) {
        if (union === undefined || chosen.includes(union)) continue;
        const members = this.#description.itemsOf(union);
        const isMet = (member: Node): boolean => {
          const target = this.#description.follow(member);
          if (target === undefined || target === part || !parts.has(target)) return false;
          return this.#expansions.of(target).parts.has(part);
        };
        if (members.length > 0 && (parts.size === 1 || !members.some(isMet))) unions.push(union);
      }
    }
    return unions;
  }

  /** Whether the rest of the conjunction adds nothing to a target's type, so its name will do. */
  #saysAll(
    target: Node,
    { isNullable }: Conjunction,
    { parts }: Expansion,
    unions: readonly Node[],
    tags: Tags,
  ): boolean {
    const own = this.#expansions.of(target);
    for (const part of parts) {
      if (own.parts.has(part)) continue;
      if (isShaping(part) || (part.get('type') !== undefined && !says(own))) return false;
    }
    const ownUnions = this.#openUnions(own, []);
    if (ownUnions.length !== unions.length || ownUnions.some((one) => !unions.includes(one))) {
      return false;
    }
    if (!isNullable && this.#nullability.allows([target])) return false;
    if (tags.size === 0) return true;
    const ownTags = this.#discriminators.tagsOf(own);
    const properties = propertiesOf(own.parts, this.#description);
    return [...tags].every(([key, values]) => {
      const property = properties.get(key);
      const spell = (given?: readonly string[]): string => String(this.#tag(property, given));
      const isRequired = ownTags.has(key) || property?.required === true;
      return isRequired && spell(values) === spell(ownTags.get(key));
    });
  }

  #merge(expansion: Expansion, tags: Tags, isMember: boolean): Schema {
    const parts = [...expansion.parts];
    const types = this.#typesOfMerge(parts) ?? (tags.size > 0 ? ['object'] : undefined);
    const values = types?.length === 0 ? [] : literalsOf(parts, types, this.#description);
    if (values !== undefined) return values.length === 0 ? NEVER : { kind: 'enum', values };
    if (types === undefined) return UNKNOWN;
    return unionOf(
      types.map((type) => {
        if (type === 'object') return this.#object(parts, expansion.targets, tags, isMember);
        if (type === 'array') return this.#list(parts);
        if (type === 'boolean') return { kind: 'boolean' };
        if (type === 'string') {
          return { kind: 'string', ...checksOf(parts, 'minLength', 'maxLength') };
        }
        const checked = checksOf(parts, 'minimum', 'maximum');
        const isInt64 = /^(u?int64|bigint)$/.test(checked.checks?.format ?? '');
        if (isInt64 && this.#int64 === 'bigint') return { kind: 'bigint' };
        return { kind: 'number', integer: isInt64 || type === 'integer', ...checked };
      }),
    );
  }

  /** springdoc writes a Java list that has a parent class as an array which extends objects. */
  #typesOfMerge(parts: readonly Node[]): string[] | undefined {
    const types = typesOf(parts, this.#description);
    if (types?.length !== 0) return types;
    const isAtOdds = (part: Node): boolean =>
      part.get('allOf') !== undefined &&
      part.get('type') !== undefined &&
      this.typesOf(part)?.length === 0;
    const child = parts.findLast(isAtOdds);
    return child ? typesOf([child], this.#description) : types;
  }

  /** A tuple becomes a list of any of its items. */
  #list(parts: readonly Node[]): Schema {
    const checked = checksOf(parts, 'minItems', 'maxItems');
    const items = parts.flatMap((part) => part.get('items') ?? []);
    const further = items.filter((item) => !item.isList);
    const leading = [
      ...parts.flatMap((part) => part.list('prefixItems')),
      ...items.flatMap((item) => item.items),
    ];
    const isFull = leading.length > 0 && leading.length >= (checked.checks?.max ?? Infinity);
    const members = leading.map((item) => this.read(item));
    if (!isFull) members.push(this.read(...further));
    return { kind: 'list', item: unionOf(members), ...checked };
  }

  #object(
    parts: readonly Node[],
    targets: readonly Node[],
    tags: Tags,
    isMember: boolean,
  ): ObjectSchema {
    const properties = propertiesOf(parts, this.#description);
    const rest = this.#rest(parts, properties);
    const fields: SchemaField[] = [];
    const mayLack = new Set<string>();
    for (const [key] of tags) {
      const first = parts.at(-1);
      if (first === undefined || properties.has(key)) continue;
      if (this.#discriminators.mayLackTag(parts, key)) mayLack.add(key);
      properties.set(key, { first, schemas: [], required: !mayLack.has(key) });
    }
    for (const [key, property] of properties) {
      const { schemas, first, required } = property;
      const values = tags.has(key) ? this.#tag(property, tags.get(key)) : undefined;
      const undeclared = schemas.length === 0 ? (rest ?? UNKNOWN) : undefined;
      fields.push({
        key,
        name: key,
        shape: values ? { kind: 'enum', values } : (undeclared ?? this.#field(schemas, isMember)),
        optional: !required && (!tags.has(key) || mayLack.has(key)),
        ...notesOf(schemas),
        ...directionOf(this.#expansions.ofAll(schemas).parts),
        at: (schemas.at(-1) ?? first).at,
      });
    }
    const bases = targets
      .filter((target) => {
        const own = this.#expansions.of(target);
        return says(own) && this.#openUnions(own, []).length === 0;
      })
      .map((target) => this.definitions.refTo(target));
    return { kind: 'object', fields, ...(rest && { rest }), ...(bases.length > 0 && { bases }) };
  }

  /** No value meets clashing declarations, but their author meant the last to override. */
  #field(schemas: readonly Node[], isMember: boolean): Schema {
    const errors = this.#description.errors;
    const shape = this.read(...schemas);
    const last = schemas.at(-1);
    if (!isNever(shape) || last === undefined || schemas.length === 1) return shape;
    const overriding = this.read(last);
    if (!isMember && !isNever(overriding) && errors === this.#description.errors) {
      const message = `\`${last.key}\` clashes with the schema that it is merged with; this one counts.`;
      const related = schemas.slice(0, -1).map(({ at }) => ({ message: 'It is also here.', at }));
      const hint = '`allOf` can narrow a property, but cannot change its type.';
      this.#description.report(
        warningAt('openapi/clashing-property', message, last.at, hint, related),
      );
    }
    return overriding;
  }

  #rest(parts: readonly Node[], properties: ReadonlyMap<string, Property>): Schema | undefined {
    const further = parts.flatMap((part) => part.get('additionalProperties') ?? []);
    const members = parts
      .flatMap((part) => this.#description.entriesOf(part.get('patternProperties')))
      .map((schema) => this.read(schema));
    const isClosed = further.some(({ value }) => value === false);
    if (further.length > 0 && !isClosed) members.push(this.read(...further));
    if (members.length > 0) return unionOf(members);
    const isFreeForm = [...properties.values()].every(({ schemas }) => schemas.length === 0);
    return isFreeForm && !isClosed ? UNKNOWN : undefined;
  }

  /** A discriminating property's values. Its own `enum` wins where the two have none in common. */
  #tag(property: Property | undefined, names?: readonly string[]): readonly Literal[] | undefined {
    const parts = [...this.#expansions.ofAll(property?.schemas ?? []).parts];
    const types = typesOf(parts, this.#description);
    const own = literalsOf(parts, types, this.#description);
    if (own === undefined) return types === undefined || types.includes('string') ? names : own;
    const shared = own.filter((value) => names?.includes(String(value)));
    if (shared.length > 0) return shared;
    return own.length > 0 ? own : names;
  }
}

function isComposite(node: Node): boolean {
  return isShaping(node) || (node.get('oneOf') ?? node.get('anyOf')) !== undefined;
}

/** Whether the schemas rule any value out. */
function says({ parts }: Expansion): boolean {
  return [...parts].some((part) => part.get('type') !== undefined || isComposite(part));
}
