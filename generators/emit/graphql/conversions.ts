import type { NamedShape, Shape } from '../../ir/api.js';
import { OTHER } from '../../ir/graphql.js';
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

/** Prints where in a value the scalars are that the runtime must convert. */
export class Conversions {
  /** The inputs that hold such a scalar at some depth. */
  readonly #inputs: readonly NamedShape[];
  readonly #inputNames = new Set<string>();
  readonly #converted = new Map<Shape, boolean>();

  constructor(types: readonly NamedShape[]) {
    const inputs = types.filter(({ shape }) => shape.kind === 'object' || shape.kind === 'union');
    // Inputs may hold each other in circles, so this goes on until nothing more is found.
    for (let count = -1; count !== this.#inputNames.size;) {
      count = this.#inputNames.size;
      this.#converted.clear();
      for (const { name, shape } of inputs)
        if (this.#isConverted(shape)) this.#inputNames.add(name);
    }
    this.#inputs = inputs.filter(({ name }) => this.#inputNames.has(name));
  }

  /** Nothing when the value needs no converting. */
  of(shape: Shape): Code | undefined {
    return this.#isConverted(shape) ? this.#merged([shape]) : undefined;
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
        return object(this.#properties(shapes));
    }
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
