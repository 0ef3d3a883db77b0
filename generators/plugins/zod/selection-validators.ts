import {
  array,
  camelCase,
  code,
  declared,
  literal,
  type Api,
  type Code,
  type Shape,
} from '../api/index.js';
import { innerShapes, OTHER, typeNamesOf, type UnionShape } from '../shapes.js';
import { ShapeValidators } from './shape-validators.js';
import { z, zod, zodUnion } from './zod.js';

/** A selection with more parts than this is declared once and shared, instead of being repeated. */
const MOST_REPEATED = 16;

interface Selection {
  readonly number: number;
  readonly size: number;
  uses: number;
  name?: Code;
}

/**
 * Prints the results of GraphQL operations. These let through an enum value or a type that the
 * server has added since, as the client itself does.
 */
export class SelectionValidators extends ShapeValidators {
  /** The declarations that the printed schemas refer to, each after those that it uses. */
  readonly declarations: Code[] = [];
  readonly #byShape = new Map<Shape, Selection>();
  readonly #bySpelling = new Map<string, Selection>();
  readonly #nameCounts = new Map<string, number>();
  #hasOtherType = false;

  constructor(api: Api) {
    super(api);
    for (const { result } of api.operations) this.#selection(result).uses++;
  }

  override of(shape: Shape): Code {
    const isEnum = shape.kind === 'ref' || (shape.kind === 'enum' && shape.values.length > 1);
    if (isEnum) return zod('string');
    const selection = this.#selection(shape);
    const isComposite = shape.kind === 'object' || shape.kind === 'union';
    if (!isComposite || selection.uses < 2 || selection.size <= MOST_REPEATED) {
      return super.of(shape);
    }
    if (selection.name === undefined) {
      const schema = super.of(shape);
      const stem = `${camelCase((shape.kind === 'object' && shape.typeName) || '') || 'union'}Selection`;
      const count = (this.#nameCounts.get(stem) ?? 0) + 1;
      this.#nameCounts.set(stem, count);
      selection.name = declared(count === 1 ? stem : `${stem}${count}`);
      this.declarations.push(code`const ${selection.name} = ${schema};`);
    }
    return selection.name;
  }

  protected override union({ members, discriminator }: UnionShape): Code {
    if (discriminator === undefined) {
      const distinct = new Map(members.map((one) => [this.#selection(one), one]));
      return zodUnion([...distinct.values()].map((one) => this.of(one)));
    }
    const known = members.filter((one) => !typeNamesOf(one).includes(OTHER));
    if (!this.#hasOtherType) this.declarations.unshift(OTHER_TYPE);
    this.#hasOtherType = true;
    const other = code`otherType(${array(known.flatMap(typeNamesOf).map(literal))})`;
    if (known.length === 0) return other;
    return zodUnion([super.union({ kind: 'union', discriminator, members: known }), other]);
  }

  /** Selections with the same content share one entry, even if they are different objects. */
  #selection(shape: Shape): Selection {
    let selection = this.#byShape.get(shape);
    if (selection !== undefined) return selection;
    const inner = innerShapes(shape).map((one) => this.#selection(one));
    const own =
      shape.kind === 'object'
        ? shape.fields.map(({ key, optional }) => [key, optional])
        : inner.length === 0 && shape;
    const spelling = JSON.stringify([shape.kind, own, inner.map(({ number }) => number)]);
    selection = this.#bySpelling.get(spelling);
    if (selection === undefined) {
      const size = inner.reduce((sum, one) => sum + one.size, 1);
      this.#bySpelling.set(
        spelling,
        (selection = { number: this.#bySpelling.size, size, uses: 0 }),
      );
      const isWrapper = shape.kind === 'list' || shape.kind === 'nullable';
      if (!isWrapper) for (const one of innerShapes(shape)) this.#selection(unwrapped(one)).uses++;
    }
    this.#byShape.set(shape, selection);
    return selection;
  }
}

const OTHER_TYPE = code`
  /** An object of a type that the server has added since. */
  function otherType(known: readonly string[]): ${z}.ZodType {
    const isNew = (name: string): boolean => !known.includes(name);
    return ${z}.object({ __typename: ${z}.string().refine(isNew, { abort: true }) });
  }
`;

function unwrapped(shape: Shape): Shape {
  if (shape.kind === 'list') return unwrapped(shape.item);
  return shape.kind === 'nullable' ? unwrapped(shape.inner) : shape;
}
