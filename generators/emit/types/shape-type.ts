import type { Shape } from '../../ir/api.js';
import type { UserExport } from '../../ir/source.js';
import {
  code,
  globalName,
  literal,
  nothing,
  objectType,
  runtimeType,
  trusted,
  typeMember,
  union,
  userType,
  type Code,
} from '../printer/index.js';
import { apiType } from '../app/paths.js';

/** The members of a union type. Kept apart until printed, so that null joins without parentheses. */
export type Alternatives = readonly Code[];

export const NULL: Code = trusted('null');

export function adaptedType(adapter: UserExport): Code {
  return code`${runtimeType('Adapted')}<typeof ${userType(adapter)}>`;
}

export function orNull(alternatives: Alternatives): Alternatives {
  return alternatives.includes(NULL) ? alternatives : [...alternatives, NULL];
}

export function listOf(items: Alternatives, isCompound = false): Code {
  return items.length > 1 || isCompound
    ? code`${globalName('Array')}<${union(items)}>`
    : code`${union(items)}[]`;
}

/** An index signature has to allow the declared fields' types too, which an intersection avoids. */
export function objectWithRest(members: readonly Code[], rest: Alternatives | undefined): Code {
  const index = rest === undefined ? nothing : code`{ [key: string]: ${union(rest)} }`;
  if (members.length === 0) return rest ? index : code`${globalName('Record')}<string, never>`;
  return rest ? code`(${objectType(members)} & ${index})` : objectType(members);
}

export function shapeType(shape: Shape, api: string): Alternatives {
  switch (shape.kind) {
    case 'date':
      return [globalName('Date')];
    case 'binary':
      return [globalName('Blob')];
    case 'void':
      return [trusted('undefined')];
    case 'enum':
      return shape.values.map(literal);
    case 'custom':
      return [adaptedType(shape.adapter)];
    case 'nullable':
      return shape.inner.kind === 'unknown'
        ? shapeType(shape.inner, api)
        : orNull(shapeType(shape.inner, api));
    case 'list':
      return [listOf(shapeType(shape.item, api))];
    case 'ref':
      return [apiType(api, shape.name)];
    case 'union':
      return shape.members.flatMap((member) => shapeType(member, api));
    case 'object': {
      const members = shape.fields.map(({ key, shape: field, optional }) =>
        typeMember(key, union(shapeType(field, api)), { optional }),
      );
      return [objectWithRest(members, shape.rest && shapeType(shape.rest, api))];
    }
    default:
      return [trusted(shape.kind)];
  }
}
