import type { NamedSchema, ObjectSchema, Schema } from '../../ir/openapi.js';
import { compareText } from '../../ir/names.js';
import { TypeGraph } from '../../ir/type-graph.js';
import { withSubtypes } from './with-subtypes.js';

/** Where a response holds large integers, as the runtime's type of the same name describes it. */
export type IntegerPlan = string | readonly unknown[] | { readonly [key: string]: IntegerPlan };

type Test = (schema: Schema) => boolean;

/** Works out where responses hold integers that JSON.parse could round. */
export class IntegerPlans {
  readonly #graph: TypeGraph<NamedSchema>;
  readonly #holdsWide: Test;
  readonly #holdsInt64: Test;
  readonly #holdsBigint: Test;
  readonly #wanted = new Set<NamedSchema>();

  constructor(types: readonly NamedSchema[]) {
    this.#graph = new TypeGraph(withSubtypes(types));
    this.#holdsWide = this.#graph.holding((schema) => isWide(schema) || schema.kind === 'unknown');
    this.#holdsInt64 = this.#graph.holding(isInt64);
    this.#holdsBigint = this.#graph.holding(isBigint);
  }

  /** Nothing when the schema holds no such integer. */
  of(schema: Schema): IntegerPlan | undefined {
    switch (schema.kind) {
      case 'bigint':
        return 'bigint';
      case 'unknown':
        return 'any';
      case 'number':
        return isWide(schema) ? 'integer' : undefined;
      case 'nullable':
        return this.of(schema.inner);
      case 'list': {
        const item = this.of(schema.item);
        return item && ['items', item];
      }
      case 'object':
        return this.#ofObject(schema);
      case 'union':
        return this.#ofUnion(schema, schema.members);
      case 'ref': {
        const type = this.#holdsWide(schema) ? this.#graph.get(schema.name) : undefined;
        if (type !== undefined) this.#wanted.add(type);
        return type?.exportedAs;
      }
      default:
        return undefined;
    }
  }

  /** Nearly every error has some small `code`, which is not worth a plan on each operation. */
  ofError(schema: Schema): IntegerPlan | undefined {
    return this.#holdsInt64(schema) ? this.of(schema) : undefined;
  }

  /** The plans of the types that the plans so far refer to, sorted by name. */
  table(): [string, IntegerPlan][] {
    const entries: [string, IntegerPlan][] = [];
    // The set grows while it is walked.
    for (const { exportedAs, shape } of this.#wanted)
      entries.push([exportedAs, this.of(shape) ?? {}]);
    return entries.sort(([left], [right]) => compareText(left, right));
  }

  #ofObject({ fields, rest }: ObjectSchema): IntegerPlan | undefined {
    const entries = fields.flatMap(({ key, shape }) => {
      const plan = this.of(shape);
      return plan === undefined ? [] : [[key, plan] as const];
    });
    const each = rest && this.of(rest);
    return allOf([
      entries.length === 0 ? undefined : Object.fromEntries(entries),
      each && ['values', each, ...fields.map(({ key }) => key)],
    ]);
  }

  /** Checking for any member is harmless, but converting must find the one that the value is. */
  #ofUnion(union: Schema, members: readonly Schema[]): IntegerPlan | undefined {
    if (!this.#holdsBigint(union)) {
      return allOf(members.map((member) => this.of(member)));
    }
    const objects: [signs: object, plan: IntegerPlan][] = [];
    const shapes: ObjectSchema[] = [];
    const others: Schema[] = [];
    for (const member of new Set(members.flatMap((one) => this.#leaves(one)))) {
      const shape = this.#resolve(member);
      if (shape.kind === 'object') {
        objects.push([this.#signsOf(shape), this.of(member) ?? {}]);
        shapes.push(shape);
      } else others.push(member);
    }
    // A fraction is no error where a plain number is allowed as well.
    const kinds = others.map((member) => this.#resolve(member));
    const takesAnyNumber = kinds.some((shape) => shape.kind === 'number' && !shape.integer);
    const plans = others.map((member) => this.of(member));
    const bySigns = objects.sort(([a], [b]) => Object.keys(b).length - Object.keys(a).length);
    const objectPlan = bySigns.length > 1 ? ['first', bySigns] : bySigns[0]?.[1];
    const converted = plans.filter((_plan, index) => kinds[index]?.kind === 'bigint');
    const rest = plans.filter((_plan, index) => kinds[index]?.kind !== 'bigint');
    const isTagged = objects.every(([signs]) => Object.values(signs).some(Array.isArray));
    const agreed = isTagged || shapes.length < 2 ? undefined : this.#ofAgreedFields(shapes);
    return allOf([...(takesAnyNumber ? [] : converted), ...rest, objectPlan, agreed]);
  }

  /** A value may be several members at once, so a key that they do not dispute is always read. */
  #ofAgreedFields(members: readonly ObjectSchema[]): IntegerPlan | undefined {
    const fields = members.flatMap((member) => member.fields);
    const planOf = (shape: Schema): string | undefined => JSON.stringify(this.of(shape));
    const last = new Map(fields.map((field) => [field.key, field]));
    for (const { key, shape } of fields) {
      const other = last.get(key);
      if (other && planOf(other.shape) !== planOf(shape)) last.delete(key);
    }
    const isOpen = members.some(({ rest }) => rest !== undefined && rest.kind !== 'unknown');
    return isOpen ? undefined : this.#ofObject({ kind: 'object', fields: [...last.values()] });
  }

  #leaves(schema: Schema): Schema[] {
    const shape = this.#resolve(schema);
    return shape.kind === 'union' ? shape.members.flatMap((one) => this.#leaves(one)) : [schema];
  }

  #signsOf({ fields }: ObjectSchema): object {
    return Object.fromEntries(
      fields
        .filter(({ optional }) => !optional)
        .map(({ key, shape }) => {
          const named = shape.kind === 'ref' ? this.#graph.get(shape.name)?.shape : shape;
          return [key, named?.kind === 'enum' ? named.values : true];
        }),
    );
  }

  #resolve(schema: Schema): Schema {
    if (schema.kind === 'nullable') return this.#resolve(schema.inner);
    const named = schema.kind === 'ref' ? this.#graph.get(schema.name) : undefined;
    return named === undefined ? schema : this.#resolve(named.shape);
  }
}

function allOf(plans: readonly (IntegerPlan | undefined)[]): IntegerPlan | undefined {
  const distinct = [...new Set(plans)].filter((plan) => plan !== undefined);
  return distinct.length > 1 ? ['all', distinct] : distinct[0];
}

function isBigint({ kind }: Schema): boolean {
  return kind === 'bigint';
}

function isInt64(schema: Schema): boolean {
  return (
    isBigint(schema) ||
    (schema.kind === 'number' && /64$/.test(schema.checks?.format ?? '') && schema.integer)
  );
}

/** An integer that neither its format nor its maximum keeps small. */
function isWide(schema: Schema): boolean {
  if (schema.kind !== 'number' || isInt64(schema)) return isInt64(schema);
  const { format = '', max = Infinity } = schema.checks ?? {};
  return schema.integer && !/(8|16|32|time)$/.test(format) && max > Number.MAX_SAFE_INTEGER;
}
