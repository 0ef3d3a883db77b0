import {
  array,
  code,
  globalName,
  identifier,
  importedType,
  literal,
  property,
  type Api,
  type Code,
  type Field,
  type NamedType,
  type Shape,
} from '../api/index.js';
import type { ObjectShape, UnionShape } from '../shapes.js';
import {
  bounds,
  z,
  zod,
  zodArray,
  zodLiterals,
  zodNumber,
  zodObject,
  zodPresent,
  zodRecord,
  zodString,
  zodUnion,
} from './zod.js';

/** On React Native, a download or a device's file implements `Blob` without extending it. */
const IS_BLOB = code`value instanceof ${globalName('Blob')} || 'arrayBuffer' in ${globalName('Object')}(value)`;

const UPLOAD = code`
  ${z}.custom<${importedType({ package: 'tenon-codegen/runtime/v1' }, 'Upload')}>(
    (value) => ${IS_BLOB} || value instanceof ArrayBuffer || ArrayBuffer.isView(value),
  )
`;

/** Unlike `z.instanceof`, this has the same type as a row's bytes. */
const BYTES = code`${z}.custom<${globalName('Uint8Array')}>((value) => value instanceof ${globalName('Uint8Array')})`;

export function validatorName({ name }: NamedType): string {
  return `${name}Schema`;
}

/** Prints the shapes of one API as Zod schemas. */
export class ShapeValidators {
  /** The named shapes whose schemas are already declared. Any other is referred to lazily. */
  readonly declared = new Set<string>();
  /** Those among them that are declared as a bare `ZodType`, without an object's methods. */
  readonly opaque = new Set<string>();
  readonly #types: ReadonlyMap<string, NamedType>;
  readonly #isGraphql: boolean;

  constructor(api?: Api) {
    this.#types = new Map(api?.types.map((type) => [type.name, type]));
    this.#isGraphql = api?.protocol === 'graphql';
  }

  of(shape: Shape): Code {
    switch (shape.kind) {
      case 'string':
        return zodString(shape.checks);
      case 'number':
        return zodNumber(shape.integer, shape.checks);
      case 'enum':
        return zodLiterals(shape.values);
      case 'binary':
        return code`${z}.custom<${globalName('Blob')}>((value) => ${IS_BLOB})`;
      case 'upload':
        return UPLOAD;
      case 'bytes':
        return BYTES;
      case 'custom':
        // A type inside JSON has no adapter, and may itself allow null.
        return shape.adapter
          ? zodPresent(shape.type)
          : code`${z}.custom<${shape.type}>((value) => value !== undefined)`;
      case 'nullable': {
        const isOnlyNull = shape.inner.kind === 'union' && shape.inner.members.length === 0;
        return isOnlyNull ? zod('null') : code`${this.of(shape.inner)}.nullable()`;
      }
      case 'list':
        return [zodArray(this.of(shape.item)), bounds(shape.checks)];
      case 'ref':
        return this.#ref(shape.name);
      case 'object':
        return this.#object(shape, 'object');
      case 'union':
        return this.union(shape);
      default:
        return zod(shape.kind === 'void' ? 'undefined' : shape.kind);
    }
  }

  protected union({ members, discriminator }: UnionShape): Code {
    if (discriminator !== undefined && members.every((one) => this.#shows(one, discriminator))) {
      const options = array(members.map((one) => this.of(one)));
      return code`${z}.discriminatedUnion(${literal(discriminator)}, ${options})`;
    }
    return zodUnion(members.map((one) => this.#unionMember(one, members)));
  }

  /**
   * Zod takes the first member that fits, and by default strips the keys that it does not list. A
   * `@oneOf` input must reject such keys, and any other union must keep them.
   */
  #unionMember(shape: Shape, members: readonly Shape[]): Code {
    if (this.#isGraphql && shape.kind === 'object') return this.#object(shape, 'strictObject');
    const own = this.#plainObject(shape);
    const hasRival = members.some((one) => one !== shape && this.#plainObject(one));
    if (own === undefined || !hasRival) return this.of(shape);
    return own === shape ? this.#object(own, 'looseObject') : code`${this.of(shape)}.loose()`;
  }

  #ref(name: string): Code {
    const type = this.#types.get(name);
    if (type === undefined) return zod('unknown');
    const schema = identifier(validatorName(type));
    return this.declared.has(name) ? schema : code`${z}.lazy(() => ${schema})`;
  }

  #object({ fields, rest }: ObjectShape, maker: string): Code {
    if (fields.length === 0 && rest !== undefined) return zodRecord(this.of(rest));
    const entries = fields.map((field) => this.#field(field));
    if (rest === undefined) return zodObject(maker, entries);
    if (rest.kind === 'unknown') return zodObject('looseObject', entries);
    return code`${zodObject('object', entries)}.catchall(${this.of(rest)})`;
  }

  /** GraphQL's types allow `undefined` for an absent key, and OpenAPI's do not. */
  #field({ key, shape, optional }: Field): Code {
    const mark = this.#isGraphql ? code`.optional()` : code`.exactOptional()`;
    return property(key, [this.of(shape), optional ? mark : []]);
  }

  /** The shape as Zod's types see it: a `ref` is followed only if its schema's type is inferred. */
  #seen(shape: Shape): Shape | undefined {
    if (shape.kind !== 'ref') return shape;
    const isOpen = this.declared.has(shape.name) && !this.opaque.has(shape.name);
    const named = isOpen ? this.#types.get(shape.name) : undefined;
    return named && this.#seen(named.shape);
  }

  #plainObject(shape: Shape): ObjectShape | undefined {
    const seen = this.#seen(shape);
    return seen?.kind === 'object' && seen.rest === undefined ? seen : undefined;
  }

  #shows(shape: Shape, key: string): boolean {
    const seen = this.#seen(shape);
    const tag = seen?.kind === 'object' ? seen.fields.find((one) => one.key === key) : undefined;
    return tag !== undefined && this.#seen(tag.shape)?.kind === 'enum';
  }
}
