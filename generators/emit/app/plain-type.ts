import type { Shape } from '../../ir/api.js';
import {
  code,
  globalName,
  nothing,
  objectType,
  typeMember,
  union,
  type Code,
} from '../printer/index.js';
import { EMPTY_OBJECT, shapeType, type Alternatives } from '../types/shape-type.js';
import { apiType } from './paths.js';

export function listOf(items: Alternatives, isCompound = false): Code {
  return items.length > 1 || isCompound
    ? code`${globalName('Array')}<${union(items)}>`
    : code`${union(items)}[]`;
}

/**
 * An intersection, because an index signature beside the fields would have to allow their types.
 */
export function objectWithRest(members: readonly Code[], rest: Alternatives | undefined): Code {
  const index = rest === undefined ? nothing : code`{ [key: string]: ${union(rest)} }`;
  if (members.length === 0) return rest ? index : EMPTY_OBJECT;
  return rest ? code`(${objectType(members)} & ${index})` : objectType(members);
}

/**
 * The type of a part of a result that holds no model. Its `ref`s are names that `api` exports, and
 * `nameOf` may name its objects.
 */
export function plainType(
  shape: Shape,
  api: string,
  nameOf?: (object: Shape) => Code | undefined,
): Alternatives {
  const typeOf = (inner: Shape): Alternatives => plainType(inner, api, nameOf);
  return shapeType(shape, {
    ref: (name) => apiType(api, name),
    list: (item) => listOf(typeOf(item)),
    object(own) {
      const name = nameOf?.(own);
      if (name) return name;
      const { fields, rest } = own;
      const members = fields.map(({ key, shape: field, optional }) =>
        typeMember(key, union(typeOf(field)), { optional }),
      );
      return objectWithRest(members, rest && typeOf(rest));
    },
  });
}
