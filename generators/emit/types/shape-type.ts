import type { Shape } from '../../ir/api.js';
import type { UserExport } from '../../ir/source.js';
import {
  code,
  globalName,
  literal,
  runtimeType,
  trusted,
  userType,
  type Code,
} from '../printer/index.js';

/** The members of a union type. They stay a list until printed, so that more can be added. */
export type Alternatives = readonly Code[];

/** How one kind of file writes the shapes that have more than one spelling in TypeScript. */
export interface ShapeStyle<Kind extends Shape = Shape> {
  ref(name: string): Code;
  list(item: Kind): Code;
  object(shape: Extract<Kind, { kind: 'object' }>): Code;
  /** By default, `Blob`. */
  binary?(shape: Kind): Code;
}

export const NULL: Code = trusted('null');

/** Each is one object, so that a `Set` can remove repeats from a list of alternatives. */
export const KEYWORDS = {
  string: trusted('string'),
  number: trusted('number'),
  boolean: trusted('boolean'),
  bigint: trusted('bigint'),
  unknown: trusted('unknown'),
  void: trusted('undefined'),
};

export const EMPTY_OBJECT: Code = code`${globalName('Record')}<string, never>`;

/** The type that an adapter decodes to. */
export function adaptedType(adapter: UserExport): Code {
  return code`${runtimeType('Adapted')}<typeof ${userType(adapter)}>`;
}

export function orNull(alternatives: Alternatives): Alternatives {
  return alternatives.includes(NULL) ? alternatives : [...alternatives, NULL];
}

/**
 * A shape's TypeScript type. A front end's richer shapes, which hold only their own kind, fit too.
 */
export function shapeType<Kind extends Shape>(shape: Kind, style: ShapeStyle<Kind>): Alternatives;
export function shapeType(shape: Shape, style: ShapeStyle): Alternatives {
  switch (shape.kind) {
    case 'date':
      return [globalName('Date')];
    case 'binary':
      return [style.binary?.(shape) ?? globalName('Blob')];
    case 'enum':
      return shape.values.map(literal);
    case 'custom':
      return [adaptedType(shape.adapter)];
    case 'nullable': {
      const inner = shapeType(shape.inner, style);
      return shape.inner.kind === 'unknown' ? inner : orNull(inner);
    }
    case 'union':
      return shape.members.flatMap((member) => shapeType(member, style));
    case 'ref':
      return [style.ref(shape.name)];
    case 'list':
      return [style.list(shape.item)];
    case 'object':
      return [style.object(shape)];
    default:
      return [KEYWORDS[shape.kind]];
  }
}
