import { ts } from 'ts-morph';
import type { Place } from '../../../ir/source.js';
import type { LinkType, LinkField } from '../link-type.js';

/**
 * The property that marks a placeholder for a generated model's type, and holds the model's name.
 */
export const MODEL_MARK = 'tenonModel';

const OPAQUE: LinkType = { kind: 'opaque' };
const BUILT_IN: Readonly<Record<string, LinkType>> = {
  Date: { kind: 'date' },
  Uint8Array: { kind: 'bytes' },
};
const DEEPEST = 8;

/**
 * Turns the compiler's types into `LinkType`s. A type that a mapper cannot build becomes `opaque`.
 */
export class TypeReader {
  readonly #checker: ts.TypeChecker;
  readonly #models: ReadonlyMap<ts.Type | undefined, string>;
  readonly #fromRoot: (path: string) => string;
  readonly #open: ts.Type[] = [];

  constructor(
    checker: ts.TypeChecker,
    models: ReadonlyMap<ts.Type | undefined, string>,
    fromRoot: (path: string) => string,
  ) {
    this.#checker = checker;
    this.#models = models;
    this.#fromRoot = fromRoot;
  }

  read(type: ts.Type | undefined): LinkType {
    if (type === undefined) return OPAQUE;
    const { Any, Null, Undefined, Unknown } = ts.TypeFlags;
    if (type.flags & Unknown) return { kind: 'unknown' };
    if (type.flags & Any) return { kind: 'nullable', inner: OPAQUE };
    const members = type.isUnion() ? type.types : [type];
    const present = this.#readPresent(members.filter(({ flags }) => !(flags & (Null | Undefined))));
    return members.some(({ flags }) => flags & Null)
      ? { kind: 'nullable', inner: present }
      : present;
  }

  /** Reads an object type's properties, even a model's. A type with methods is `opaque`. */
  readObject(type: ts.Type | undefined): LinkType {
    const isObject = (part: ts.Type): boolean => !!(part.flags & ts.TypeFlags.Object);
    if (type === undefined || this.#open.includes(type) || this.#open.length > DEEPEST)
      return OPAQUE;
    if (
      !(type.isIntersection() ? type.types : [type]).every(isObject) ||
      type.getCallSignatures().length > 0
    )
      return OPAQUE;
    const properties = type.getProperties();
    const isMethod = ({ flags, name }: ts.Symbol): boolean =>
      !!(flags & ts.SymbolFlags.Method) || name === MODEL_MARK;
    if (properties.length === 0 || properties.some(isMethod)) return OPAQUE;
    this.#open.push(type);
    const fields = properties.map((property): LinkField => ({
      key: property.name,
      name: property.name,
      shape: this.read(this.#checker.getTypeOfSymbol(property)),
      optional: !!(property.flags & ts.SymbolFlags.Optional),
      at: this.#place(property),
    }));
    this.#open.pop();
    return { kind: 'object', fields };
  }

  #readPresent(members: readonly ts.Type[]): LinkType {
    const { BigInt, BooleanLiteral, EnumLiteral, Number, String } = ts.TypeFlags;
    const [first] = members;
    if (first === undefined) return OPAQUE;
    if (members.length === 2 && members.every(({ flags }) => flags & BooleanLiteral))
      return { kind: 'boolean' };
    const values = members.flatMap((member): (string | number | boolean)[] => {
      if (member.flags & BooleanLiteral) return [this.#checker.typeToString(member) === 'true'];
      return member.isStringLiteral() || member.isNumberLiteral() ? [member.value] : [];
    });
    if (values.length === members.length) {
      const isDeclared = members.some(({ flags }) => flags & EnumLiteral);
      return isDeclared
        ? { kind: 'branded', inner: { kind: 'enum', values } }
        : { kind: 'enum', values };
    }
    if (members.length > 1) return OPAQUE;
    const primitive =
      first.isIntersection() && first.types.find(({ flags }) => flags & (String | Number | BigInt));
    if (primitive) return { kind: 'branded', inner: this.#readPresent([primitive]) };
    if (first.flags & String) return { kind: 'string' };
    if (first.flags & Number) return { kind: 'number', integer: false };
    if (first.flags & BigInt) return { kind: 'bigint' };
    if (this.#checker.isArrayType(first)) {
      return {
        kind: 'list',
        item: this.read(this.#checker.getTypeArguments(first as ts.TypeReference)[0]),
      };
    }
    const isMarked =
      first.getProperties().length === 1 && first.getProperty(MODEL_MARK) !== undefined;
    const name = isMarked ? first.getSymbol()?.name : this.#models.get(first);
    if (name !== undefined) return { kind: 'model', name };
    const symbol = first.getSymbol()?.name ?? '';
    return (Object.hasOwn(BUILT_IN, symbol) && BUILT_IN[symbol]) || this.readObject(first);
  }

  #place(property: ts.Symbol): Place {
    const declaration = property.declarations?.[0];
    const file = declaration?.getSourceFile();
    if (declaration === undefined || file === undefined || file.fileName.includes('/node_modules/'))
      return { config: ['models'] };
    const { line, character } = file.getLineAndCharacterOfPosition(
      (ts.getNameOfDeclaration(declaration) ?? declaration).getStart(),
    );
    return { path: this.#fromRoot(file.fileName), line: line + 1, column: character + 1 };
  }
}
