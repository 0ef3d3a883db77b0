import type { NamedShape, Shape } from '../../ir/api.js';
import type { GraphqlApi } from '../../ir/graphql.js';
import { toIdentifier } from '../../ir/names.js';
import {
  code,
  docComment,
  globalName,
  importedType,
  literal,
  runtimeType,
  union,
  userType,
  type Code,
} from '../printer/index.js';

type FileName = 'schema' | 'fragments' | 'operations' | 'client' | 'index';

/** One API's files, and how they refer to the schema's types. */
export class ApiScope {
  readonly folder: string;
  readonly #types: ReadonlyMap<string, NamedShape>;
  readonly #comments = new Map<string | undefined, Code>();

  constructor({ ir, usedTypes }: GraphqlApi) {
    this.folder = `apis/${ir.name}`;
    this.#types = new Map(usedTypes.map((type) => [type.name, type]));
  }

  file(name: FileName): { readonly generated: string } {
    return { generated: `${this.folder}/${name}.ts` };
  }

  /** A field's doc comment, made once however many operations select the field. */
  comment(description: string | undefined): Code {
    const comment = this.#comments.get(description) ?? docComment(description);
    this.#comments.set(description, comment);
    return comment;
  }

  shapeOf(name: string): Shape {
    const type = this.#types.get(name);
    if (type === undefined) throw new Error(`${name} is not among the used types.`);
    return type.shape;
  }

  /** A scalar's TypeScript type, or the name of an enum's or an input's. */
  schemaType(name: string): Code {
    const shape = this.shapeOf(name);
    if (!isDeclared(shape)) return leafType(shape);
    return importedType(this.file('schema'), toIdentifier(name));
  }
}

/** Enums and inputs get a declaration, while a scalar's type is written where it is used. */
export function isDeclared({ kind }: Shape): boolean {
  return kind === 'enum' || kind === 'object' || kind === 'union';
}

export function leafType(shape: Shape): Code {
  switch (shape.kind) {
    case 'string':
      return code`string`;
    case 'number':
      return code`number`;
    case 'boolean':
      return code`boolean`;
    case 'bigint':
      return code`bigint`;
    case 'date':
      return globalName('Date');
    case 'binary':
      return globalName('Blob');
    case 'enum':
      return union(shape.values.map(literal));
    case 'custom':
      return code`${runtimeType('Adapted')}<typeof ${userType(shape.adapter)}>`;
    default:
      return code`unknown`;
  }
}

/** The shape inside any lists and nullability. */
export function innermost(shape: Shape): Shape {
  if (shape.kind === 'nullable') return innermost(shape.inner);
  return shape.kind === 'list' ? innermost(shape.item) : shape;
}
