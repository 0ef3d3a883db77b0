import type { NamedShape, Shape } from '../../ir/api.js';
import type { GraphqlApi } from '../../ir/graphql.js';
import type { KeptResults } from '../../ir/kept-results.js';
import { toIdentifier } from '../../ir/names.js';
import {
  code,
  docComment,
  globalName,
  importedType,
  join,
  trusted,
  type Code,
} from '../printer/index.js';
import { KEYWORDS, shapeType, type ShapeStyle } from '../types/shape-type.js';
import { asCode, laidOut } from './laid-out.js';

type FileName = 'schema' | 'fragments' | 'operations' | 'client' | 'index' | 'typed-documents';

/** One API's files, and how they refer to the schema's types. */
export class ApiScope {
  readonly folder: string;
  readonly kept: KeptResults;
  readonly #types: ReadonlyMap<string, NamedShape>;
  readonly #comments = new Map<string | undefined, Code>();
  readonly #style: ShapeStyle = {
    ref: (name) => this.schemaType(name),
    list: (item) =>
      item.kind === 'nullable' || item.kind === 'list'
        ? code`${globalName('ReadonlyArray')}<${this.inputType(item)}>`
        : code`readonly ${this.inputType(item)}[]`,
    // An input names the inputs inside it, so it never holds an object itself.
    object: () => KEYWORDS.unknown,
  };

  constructor({ name, usedTypes, kept }: GraphqlApi) {
    this.folder = `apis/${name}`;
    this.kept = kept;
    this.#types = new Map(usedTypes.map((type) => [type.name, type]));
  }

  file(name: FileName): { readonly generated: string } {
    return { generated: `${this.folder}/${name}.ts` };
  }

  /** A top-level declaration, which is made only if none is kept under its key. */
  declaration(key: string, declare: () => Code): Code {
    return asCode(this.kept.get(`declaration ${key}`, () => laidOut(declare())));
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

  /** The type of a scalar, or of a field of an input. */
  inputType(shape: Shape): Code {
    return join(shapeType(shape, this.#style), trusted(' | '));
  }

  /** A scalar's TypeScript type, or the name of an enum's or an input's. */
  schemaType(name: string): Code {
    const shape = this.shapeOf(name);
    if (!isDeclared(shape)) return this.inputType(shape);
    return importedType(this.file('schema'), toIdentifier(name));
  }
}

/** Enums and inputs get a declaration, while a scalar's type is written where it is used. */
export function isDeclared({ kind }: Shape): boolean {
  return kind === 'enum' || kind === 'object' || kind === 'union';
}

/** The shape inside any lists and nullability. */
export function innermost(shape: Shape): Shape {
  if (shape.kind === 'nullable') return innermost(shape.inner);
  return shape.kind === 'list' ? innermost(shape.item) : shape;
}
