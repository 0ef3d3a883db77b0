import type { Field, Shape } from '../../ir/api.js';
import { SCHEMA_PREFIX, type ResultType } from '../../ir/graphql.js';
import {
  code,
  declared,
  globalName,
  group,
  identifier,
  importedType,
  join,
  objectType,
  paragraphs,
  softLine,
  tallObjectType,
  trusted,
  typeMember,
  union,
  type Code,
} from '../printer/index.js';
import { EMPTY_OBJECT, KEYWORDS, shapeType, type ShapeStyle } from '../types/shape-type.js';
import type { ApiScope } from './api-scope.js';

const OR = trusted(' | ');

/** Declares a result's type, and the selections that it names. */
export function declareResult(name: string, { root, parts }: ResultType, scope: ApiScope): Code {
  const own = new Set(parts.map((part) => part.name));
  const style: ShapeStyle = {
    ref(ref) {
      if (ref.startsWith(SCHEMA_PREFIX)) return scope.schemaType(ref.slice(SCHEMA_PREFIX.length));
      return own.has(ref) ? identifier(ref) : importedType(scope.file('fragments'), ref);
    },
    list(item) {
      if (!['nullable', 'list', 'object', 'union', 'enum'].includes(item.kind))
        return code`${typeOf(item)}[]`;
      const [array, type] = [globalName('Array'), typeOf(item)];
      return hasChoices(item) ? group(code`${array}<${type}${softLine}>`) : code`${array}<${type}>`;
    },
    object: ({ fields }) => members(fields, objectType),
  };

  function typeOf(shape: Shape): Code {
    const alternatives = shapeType(shape, style);
    const isLong = hasChoices(shape) || shape.kind === 'enum' || alternatives.length === 0;
    return isLong ? union(alternatives) : join(alternatives, OR);
  }

  function members(fields: readonly Field[], layout: typeof objectType): Code {
    if (fields.length === 0) return EMPTY_OBJECT;
    return layout(
      fields.map(({ key, shape, optional, description }) => [
        scope.comment(description),
        typeMember(key, typeOf(shape), { optional }),
      ]),
    );
  }

  return paragraphs(
    [{ name, shape: root }, ...parts].map(({ name: alias, shape }) => {
      const type = shape.kind === 'object' ? members(shape.fields, tallObjectType) : typeOf(shape);
      return code`export type ${declared(alias)} = ${type};`;
    }),
  );
}

/** Whether it is one of several objects, which are laid out one under the other. */
function hasChoices(shape: Shape): boolean {
  if (shape.kind === 'nullable') return hasChoices(shape.inner);
  return shape.kind === 'union' && shape.members.some(({ kind }) => kind === 'object');
}

/** The type of an operation's variables. */
export function variablesType(fields: readonly Field[], scope: ApiScope): Code {
  if (fields.length === 0) return EMPTY_OBJECT;
  return tallObjectType(
    fields.map(({ key, shape, optional, description }) => {
      const isUnknown = (shape.kind === 'nullable' ? shape.inner : shape).kind === 'unknown';
      const type = join([scope.inputType(shape), optional && !isUnknown ? KEYWORDS.void : []], OR);
      return [scope.comment(description), typeMember(key, type, { optional })];
    }),
  );
}
