import { hash } from 'node:crypto';
import type { NamedShape, Shape } from '../../ir/api.js';
import { OTHER } from '../../ir/graphql.js';
import type { KeptResults } from '../../ir/kept-results.js';
import {
  array,
  call,
  code,
  declared,
  identifier,
  literal,
  object,
  paragraphs,
  property,
  runtimeType,
  runtimeValue,
  tallObject,
  userValue,
  type Code,
} from '../printer/index.js';
import { innermost } from './api-scope.js';
import { asCode, laidOut, type LaidOut } from './laid-out.js';

/** A plan with this many keys gets a name, so that the operations that share it print it once. */
const FEWEST_NAMED_KEYS = 50;

/** Prints where in a value the scalars are that the runtime must convert. */
export class Conversions {
  /** The inputs that hold such a scalar at some depth. */
  readonly #inputs: readonly NamedShape[];
  readonly #inputNames = new Set<string>();
  readonly #converted = new Map<Shape, boolean>();
  readonly #kept: KeptResults;
  /** The named plans that have been used since `takeNamed`, each after those inside it. */
  readonly #named: string[] = [];
  #printedKeys = 0;

  constructor(types: readonly NamedShape[], kept: KeptResults) {
    this.#kept = kept;
    const inputs = types.filter(({ shape }) => shape.kind === 'object' || shape.kind === 'union');
    const holders = new Map<string, string[]>();
    for (const { name, shape } of inputs) {
      const members = shape.kind === 'union' ? shape.members : [shape];
      for (const field of members.flatMap((one) => (one.kind === 'object' ? one.fields : []))) {
        const inner = innermost(field.shape);
        if (inner.kind !== 'ref') continue;
        if (!holders.get(inner.name)?.push(name)) holders.set(inner.name, [name]);
      }
    }
    for (const { name, shape } of inputs) if (this.#isConverted(shape)) this.#inputNames.add(name);
    // Inputs may hold each other in circles. A set's iterator also visits what is added on the way.
    for (const name of this.#inputNames)
      for (const holder of holders.get(name) ?? []) this.#inputNames.add(holder);
    this.#converted.clear();
    this.#inputs = inputs.filter(({ name }) => this.#inputNames.has(name));
  }

  /** Nothing when the value needs no converting. */
  of(shape: Shape): Code | undefined {
    return this.#isConverted(shape) ? this.#merged([shape]) : undefined;
  }

  /** The names of the plans that were used since the last call. */
  takeNamed(): string[] {
    return this.#named.splice(0);
  }

  /** Declares named plans. Whatever is kept and names one was kept together with it. */
  namedDeclarations(names: readonly string[]): Code {
    return paragraphs(
      [...new Set(names)].map((name) => {
        const declaration = this.#kept.find<LaidOut>(`plan ${name}`);
        if (declaration === undefined) throw new Error(`${name} was not kept.`);
        return asCode(declaration);
      }),
    );
  }

  /** One function for each input, so that they can refer to each other. */
  inputDeclarations(): Code {
    return paragraphs(
      this.#inputs.map(
        ({ name, shape }) => code`
          function ${declared(functionName(name))}(): ${runtimeType('Conversions')} {
            return ${tallObject(this.#properties([shape]))};
          }
        `,
      ),
    );
  }

  #isConverted(outer: Shape): boolean {
    const shape = innermost(outer);
    if (shape.kind === 'ref') return this.#inputNames.has(shape.name);
    if (shape.kind === 'enum') return shape.values.includes(OTHER);
    if (shape.kind !== 'object' && shape.kind !== 'union') {
      return shape.kind === 'date' || shape.kind === 'bigint' || shape.kind === 'custom';
    }
    let isConverted = this.#converted.get(shape);
    if (isConverted === undefined) {
      const parts = shape.kind === 'union' ? shape.members : shape.fields.map((each) => each.shape);
      this.#converted.set(shape, (isConverted = parts.some((part) => this.#isConverted(part))));
    }
    return isConverted;
  }

  /** GraphQL gives one key the same scalar in every member of a union, so they share one plan. */
  #merged(given: readonly Shape[]): Code {
    const shapes = [
      ...new Set(given.map((each) => (each.kind === 'nullable' ? each.inner : each))),
    ];
    const [first] = shapes;
    switch (first?.kind) {
      case 'list':
        return code`[${this.#merged(shapes.flatMap((each) => (each.kind === 'list' ? each.item : [])))}]`;
      case 'ref':
        return identifier(functionName(first.name));
      case 'date':
        return runtimeValue('dateScalar');
      case 'bigint':
        return runtimeValue('bigintScalar');
      case 'custom':
        return userValue(first.adapter);
      case 'enum': {
        const values = new Set(shapes.flatMap((each) => (each.kind === 'enum' ? each.values : [])));
        values.delete(OTHER);
        return call(runtimeValue('knownValues'), array([...values].map(literal)));
      }
      default:
        return this.#object(shapes);
    }
  }

  /** A large plan is named by its content, so that its name depends on no other operation. */
  #object(shapes: readonly Shape[]): Code {
    const before = this.#printedKeys;
    const properties = this.#properties(shapes);
    const plan = object(properties);
    this.#printedKeys += properties.length;
    if (this.#printedKeys - before < FEWEST_NAMED_KEYS) return plan;
    this.#printedKeys = before;
    const [first] = shapes;
    const stem = functionName((first?.kind === 'object' && first.typeName) || 'Selection');
    const name = `${stem}_${hash('sha256', JSON.stringify(laidOut(plan))).slice(0, 12)}`;
    this.#kept.get(`plan ${name}`, () =>
      laidOut(code`const ${declared(name)}: ${runtimeType('Conversions')} = ${plan};`),
    );
    this.#named.push(name);
    return identifier(name);
  }

  #properties(shapes: readonly Shape[]): Code[] {
    const byKey = new Map<string, Shape[]>();
    for (const member of shapes.flatMap((each) => (each.kind === 'union' ? each.members : each))) {
      for (const { key, shape } of member.kind === 'object' ? member.fields : []) {
        const known = byKey.get(key);
        if (known) known.push(shape);
        else byKey.set(key, [shape]);
      }
    }
    return [...byKey]
      .filter(([, all]) => all.some((shape) => this.#isConverted(shape)))
      .map(([key, all]) => {
        const plan = this.#merged(all);
        // With a function under this key, the runtime would take the object for an adapter.
        const isAmbiguous = key === 'decode' && all.some((shape) => isInput(shape));
        return isAmbiguous ? code`get decode() { return ${plan}(); }` : property(key, plan);
      });
  }
}

function functionName(input: string): string {
  return `scalarsIn${input}`;
}

function isInput(shape: Shape): boolean {
  return (shape.kind === 'nullable' ? shape.inner : shape).kind === 'ref';
}
