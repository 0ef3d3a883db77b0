import {
  array,
  code,
  data,
  declared,
  importedType,
  literal,
  object,
  property,
  type Api,
  type Checks,
  type Code,
  type Field,
  type NamedType,
  type Shape,
} from '../api/index.js';
import { innerShapes, OTHER, typeNamesOf, type ObjectShape, type UnionShape } from '../shapes.js';
import { fits, needsChoices, rangeOf, textChoices } from './checks.js';

export const MOCKS = { package: 'tenon-codegen/mocks' };

const RECIPE = importedType(MOCKS, 'Recipe');
const UNKNOWN: Shape = { kind: 'unknown' };

/** Values that make an answer a last page and a success, so that paging ends and a write holds. */
const SETTLED: readonly (readonly [key: RegExp, value: unknown])[] = [
  [/^has_?(next|more)(_?page)?$/i, false],
  [/^next(_?(page|cursor|token|url|link))*$/i, null],
  [/^(success|ok)$/, true],
  [/^(errors|\w+Errors)$/, []],
];

/** Prints, for each shape of an API, the data from which the runtime makes a valid value. */
export class Recipes {
  readonly #types: ReadonlyMap<string, NamedType>;
  readonly #used = new Set<string>();
  readonly #shared: Code[] = [];
  readonly #printed = new Map<Shape, Code>();
  readonly #uses = new Map<Shape, number>();
  readonly #choices = new Map<string, string[]>();
  /** How deep the least value of each named type nests. Absent while no value is known. */
  readonly #depths = new Map<string, number>();
  readonly #knownDepths = new Map<Shape, number>();

  constructor(api: Api) {
    this.#types = new Map(api.types.map((type) => [type.name, type]));
    for (let isSettled = false; !isSettled;) {
      isSettled = true;
      this.#knownDepths.clear();
      for (const { name, shape } of api.types) {
        const depth = this.#depthOf(shape);
        if (depth >= (this.#depths.get(name) ?? Infinity)) continue;
        this.#depths.set(name, depth);
        isSettled = false;
      }
    }
    const count = (shape: Shape): void => {
      this.#uses.set(shape, (this.#uses.get(shape) ?? 0) + 1);
      if (this.#uses.get(shape) === 1) innerShapes(shape).forEach(count);
    };
    for (const { result } of api.operations) count(result);
  }

  /** What the recipes so far refer to. */
  declarations(): Code[] {
    const named: Code[] = [];
    // The set grows while it is walked.
    for (const name of this.#used) {
      const { shape = UNKNOWN, example } = this.#types.get(name) ?? {};
      named.push(code`
        function ${declared(`${name}Recipe`)}(): ${RECIPE} {
          return ${this.#withExample(shape, example)};
        }
      `);
    }
    return [...named, ...this.#shared];
  }

  /** Why no valid value can be made, if none can. A part that may be left out is no problem. */
  problemIn(shape: Shape): string | undefined {
    if (this.#canMake(shape)) return undefined;
    return 'it requires a value that holds itself, or one whose checks Tenon found no way to meet';
  }

  of(shape: Shape): Code {
    let recipe = this.#printed.get(shape);
    if (recipe !== undefined) return recipe;
    recipe = this.#print(shape);
    // A GraphQL fragment's selection is one shape wherever it is spread.
    if (shape.kind === 'object' && (this.#uses.get(shape) ?? 0) > 1) {
      const name = declared(`selection${this.#shared.length + 1}`);
      this.#shared.push(code`const ${name}: ${RECIPE} = ${recipe};`);
      recipe = name;
    }
    this.#printed.set(shape, recipe);
    return recipe;
  }

  #print(shape: Shape): Code {
    switch (shape.kind) {
      case 'boolean':
      case 'bigint':
        return literal(shape.kind);
      case 'date':
        return literal('Date');
      case 'binary':
      case 'upload':
      case 'bytes':
        return literal('Blob');
      case 'void':
        return code`{ oneOf: [undefined] }`;
      case 'unknown':
        return data({ text: '' });
      case 'string': {
        const { format = '', min, max } = shape.checks ?? {};
        const choices = this.#choicesFor(shape.checks);
        return data(choices?.length ? { oneOf: choices } : { text: format, min, max });
      }
      case 'number':
        return data({
          [shape.integer ? 'integer' : 'number']: rangeOf(shape.integer, shape.checks),
        });
      case 'enum':
        return data({ oneOf: shape.values.filter((value) => value !== OTHER) });
      case 'custom':
        return object([property('adapter', shape.adapter ?? [])]);
      case 'nullable':
        if (!this.#canMake(shape.inner)) return data({ oneOf: [null] });
        return object([property('orNull', this.of(shape.inner))]);
      case 'list': {
        if (!this.#canMake(shape.item)) return data({ oneOf: [[]] });
        const { min, max } = shape.checks ?? {};
        const bounds = Object.entries({ min: min || undefined, max }).map(([key, bound]) =>
          bound === undefined ? [] : property(key, literal(bound)),
        );
        return object([property('list', this.of(shape.item)), ...bounds]);
      }
      case 'ref':
        this.#used.add(shape.name);
        return declared(`${shape.name}Recipe`);
      case 'object':
        return this.#object(shape);
      case 'union':
        return this.#union(shape);
    }
  }

  #object({ fields }: ObjectShape): Code {
    const entry = ({ key, shape, example }: Field): Code => {
      const settled = SETTLED.find(([name, value]) => name.test(key) && this.#fits(value, shape));
      return property(
        key,
        settled ? data({ oneOf: [settled[1]] }) : this.#withExample(shape, example),
      );
    };
    const required = fields.filter(({ optional }) => !optional).map(entry);
    const optional = fields
      .filter((field) => field.optional && this.#canMake(field.shape))
      .map(entry);
    return object([
      property('fields', object(required)),
      optional.length > 0 ? property('optional', object(optional)) : [],
    ]);
  }

  #union({ members }: UnionShape): Code {
    const real = members.filter(
      (one) => one.kind !== 'void' && !typeNamesOf(one).includes(OTHER) && this.#canMake(one),
    );
    const choices = real
      .sort((a, b) => this.#depthOf(a) - this.#depthOf(b))
      .map((one) => this.of(one));
    if (choices.length > 1) return object([property('anyOf', array(choices))]);
    return choices[0] ?? this.of(members[0] ?? { kind: 'void' });
  }

  #withExample(shape: Shape, example: unknown): Code {
    if (example == null || !this.#fits(example, shape)) return this.of(shape);
    return object([property('example', data(example)), property('or', this.of(shape))]);
  }

  #fits(value: unknown, shape: Shape): boolean {
    return fits(value, shape, (name) => this.#types.get(name)?.shape ?? UNKNOWN);
  }

  #choicesFor(checks: Checks | undefined): string[] | undefined {
    if (checks === undefined || !needsChoices(checks)) return undefined;
    const key = JSON.stringify(checks);
    const choices = this.#choices.get(key) ?? textChoices(checks);
    this.#choices.set(key, choices);
    return choices;
  }

  #canMake(shape: Shape): boolean {
    return this.#depthOf(shape) < Infinity;
  }

  /** How deep the least value of a shape nests; infinite if it has none that can be made. */
  #depthOf(shape: Shape): number {
    const depth = this.#knownDepths.get(shape) ?? this.#measure(shape);
    this.#knownDepths.set(shape, depth);
    return depth;
  }

  #measure(shape: Shape): number {
    switch (shape.kind) {
      case 'ref':
        return (this.#depths.get(shape.name) ?? Infinity) + 1;
      case 'list':
        return shape.checks?.min ? this.#depthOf(shape.item) : 0;
      case 'union':
        return Math.min(...shape.members.map((member) => this.#depthOf(member)));
      case 'object':
        return Math.max(
          0,
          ...shape.fields.map((one) => (one.optional ? 0 : this.#depthOf(one.shape))),
        );
      case 'string': {
        const { min = 0, max = min } = shape.checks ?? {};
        return min > max || this.#choicesFor(shape.checks)?.length === 0 ? Infinity : 0;
      }
      case 'number': {
        const [min, max] = rangeOf(shape.integer, shape.checks);
        return min > max ? Infinity : 0;
      }
      default:
        return 0;
    }
  }
}
