import type { Shape } from '../../ir/api.js';
import { SCHEMA_NAMESPACE, type SharedResult } from '../../ir/graphql.js';
import {
  code,
  declared,
  globalName,
  identifier,
  importedType,
  tallObjectType,
  typeMember,
  union,
  type Code,
} from '../printer/index.js';
import { EMPTY_OBJECT, shapeType, type ShapeStyle } from '../types/shape-type.js';
import type { ApiScope } from './api-scope.js';

/** A result's type, and the declarations of the selections that it names. */
export function sharedResult(
  { root, parts }: SharedResult,
  scope: ApiScope,
): { type: Code; declarations: Code[] } {
  const own = new Set(parts.map(({ name }) => name));
  const typeOf = (shape: Shape): Code => union(shapeType(shape, style));
  const style: ShapeStyle = {
    ref(name) {
      const [namespace, inSchema] = name.split('.');
      if (namespace === SCHEMA_NAMESPACE && inSchema) return scope.schemaType(inSchema);
      return own.has(name) ? identifier(name) : importedType(scope.file('fragments'), name);
    },
    list: (item) => code`${globalName('Array')}<${typeOf(item)}>`,
    object: ({ fields }) =>
      fields.length === 0
        ? EMPTY_OBJECT
        : tallObjectType(
            fields.map(({ key, shape, optional, description }) => [
              scope.comment(description),
              typeMember(key, typeOf(shape), { optional }),
            ]),
          ),
  };
  return {
    type: typeOf(root),
    declarations: parts.map(
      ({ name, shape }) => code`export type ${declared(name)} = ${typeOf(shape)};`,
    ),
  };
}
