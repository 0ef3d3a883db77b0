import type { BuiltJson, JsonField, JsonType, TypedValue, ValueType } from '../../ir/database.js';
import {
  array,
  code,
  globalName,
  literal,
  objectType,
  runtimeType,
  typeMember,
  union,
  userType,
  type Code,
} from '../printer/index.js';
import { adaptedType } from './shape-type.js';

/** The TypeScript type of a value as the app sees it. */
export function valueType(type: ValueType, nullable: boolean): Code {
  return union(alternatives(type, nullable));
}

/** The type of a list of such values. */
export function listType({ type, nullable }: TypedValue): Code {
  return arrayOf(alternatives(type, nullable));
}

function alternatives(type: ValueType, nullable: boolean): Code[] {
  const isUnknown =
    type.kind === 'json' &&
    (type.built?.kind ?? 'any') === 'any' &&
    (type.of?.kind ?? 'unknown') === 'unknown';
  return nullable && !isUnknown ? [...members(type), code`null`] : members(type);
}

function arrayOf(items: readonly Code[]): Code {
  return items.length > 1 ? code`(${union(items)})[]` : code`${union(items)}[]`;
}

function members(type: ValueType): Code[] {
  switch (type.kind) {
    case 'string':
      return [code`string`];
    case 'number':
      return [code`number`];
    case 'boolean':
      return [code`boolean`];
    case 'bigint':
      return [code`bigint`];
    case 'bytes':
      return [globalName('Uint8Array')];
    case 'date':
      return [globalName('Date')];
    case 'literals':
      return type.values.map(literal);
    case 'json':
      if (type.built && type.built.kind !== 'any') return [builtType(type.built)];
      return type.of ? jsonMembers(type.of) : [code`unknown`];
    case 'custom':
      return [adaptedType(type.adapter)];
    case 'array':
      return [listType({ type: type.item, nullable: type.nullableItems })];
    case 'union':
      return type.members.flatMap(members);
    case 'unknown':
      return [runtimeType('SqlValue')];
  }
}

function builtType(built: Exclude<BuiltJson, { kind: 'any' }>): Code {
  const typeOf = ({ type, nullable }: TypedValue): Code => valueType(type, nullable);
  switch (built.kind) {
    case 'object':
      return built.fields.length === 0
        ? code`object`
        : objectType(built.fields.map((field) => typeMember(field.key, typeOf(field))));
    case 'list':
      return listType(built.item);
    case 'record':
      return code`${globalName('Record')}<string, ${typeOf(built.item)}>`;
    case 'tuple':
      return array(built.items.map(typeOf));
  }
}

function jsonMembers(type: JsonType): Code[] {
  switch (type.kind) {
    case 'list':
      return [arrayOf(jsonMembers(type.item))];
    case 'record':
      return [code`${globalName('Record')}<string, ${union(jsonMembers(type.item))}>`];
    case 'literal':
      return [literal(type.value)];
    case 'union':
      return type.members.flatMap(jsonMembers);
    case 'object':
      return [type.fields.length === 0 ? code`object` : objectType(type.fields.map(jsonField))];
    case 'user':
      return [userType(type.type)];
    default:
      return [JSON_PRIMITIVES[type.kind]];
  }
}

function jsonField({ name, optional, type }: JsonField): Code {
  return typeMember(name, union(jsonMembers(type)), { optional });
}

const JSON_PRIMITIVES = {
  string: code`string`,
  number: code`number`,
  boolean: code`boolean`,
  null: code`null`,
  unknown: code`unknown`,
};
