import type { BuiltJson, Storage, TypedValue, ValueType } from '../../ir/database.js';
import {
  array,
  call,
  code,
  literal,
  member,
  property,
  tallObject,
  runtimeValue,
  userValue,
  type Code,
} from '../printer/index.js';
import { localName } from './local-name.js';
import { orNull } from './or-null.js';
import { valueType } from '../types/value-type.js';

const STORAGE_DECODERS: Readonly<Record<Storage, string>> = {
  integer: 'integer',
  real: 'real',
  text: 'text',
  blob: 'bytes',
  native: 'native',
};

/** An expression that checks and converts `stored`, and names `label` when that fails. */
export function decodeValue({ type, nullable }: TypedValue, stored: Code, label: string): Code {
  if (type.kind === 'union' && type.members.length === 0) {
    return call(decoder('oneOf'), stored, literal(label), array(nullable ? [code`null`] : []));
  }
  const decoded = decodePresent(type, stored, label);
  return nullable && decoded !== stored ? orNull(stored, decoded) : decoded;
}

function decoder(name: string): Code {
  return member(runtimeValue('fromSql'), name);
}

/** The decoder of a type that needs no more than the value and its label. */
function simpleDecoder(type: ValueType): Code | undefined {
  switch (type.kind) {
    case 'string':
      return decoder(type.instant ? 'instant' : 'text');
    case 'number':
      return decoder(type.integer ? 'integer' : 'real');
    case 'unknown':
      return decoder('value');
    case 'boolean':
    case 'bigint':
    case 'bytes':
    case 'date':
      return decoder(type.kind);
    default:
      return undefined;
  }
}

function decodePresent(type: ValueType, stored: Code, label: string): Code {
  const apply = (callee: Code, ...more: Code[]): Code =>
    call(callee, stored, literal(label), ...more);
  switch (type.kind) {
    case 'literals':
      return apply(decoder('oneOf'), array(type.values.map(literal)));
    case 'json': {
      if (type.built && type.built.kind !== 'any') return decodeBuilt(type.built, stored, label);
      const parsed = type.native ? stored : apply(decoder('json'));
      return type.of && type.of.kind !== 'unknown'
        ? code`(${parsed} as ${valueType(type, false)})`
        : parsed;
    }
    case 'custom': {
      // The adapter of a JSON value asserts its shape, as `Json<T>` does.
      const checked =
        type.stored && type.stored.kind !== 'json'
          ? decodePresent(type.stored, stored, label)
          : apply(decoder(STORAGE_DECODERS[type.storage]));
      return call(decoder('custom'), checked, literal(label), userValue(type.adapter));
    }
    case 'array': {
      const item = { type: type.item, nullable: type.nullableItems };
      return apply(
        decoder('array'),
        code`(item) => ${decodeValue(item, localName('item'), label)}`,
      );
    }
    case 'union':
      return apply(
        decoder('either'),
        ...type.members.map(
          (one) =>
            simpleDecoder(one) ?? code`(value) => ${decodePresent(one, localName('value'), label)}`,
        ),
      );
    default:
      return apply(simpleDecoder(type) ?? decoder('value'));
  }
}

function fromJson(name: string, ...args: Code[]): Code {
  return call(member(runtimeValue('fromJson'), name), ...args);
}

function decodeBuilt(
  built: Exclude<BuiltJson, { kind: 'any' }>,
  stored: Code,
  label: string,
): Code {
  const apply = (decode: Code): Code => fromJson(built.kind, stored, literal(label), decode);
  switch (built.kind) {
    case 'object': {
      const fields = built.fields.map((field) =>
        property(
          field.key,
          decodeInJson(
            field,
            code`${localName('fields')}[${literal(field.name)}]`,
            `${label}.${field.key}`,
          ),
        ),
      );
      return apply(
        fields.length === 0 ? code`() => ({})` : code`(fields) => (${tallObject(fields)})`,
      );
    }
    case 'tuple': {
      const items = built.items.map((item, index) =>
        decodeInJson(item, code`${localName('items')}[${literal(index)}]`, label),
      );
      const type = valueType({ kind: 'json', built }, false);
      return apply(code`(${items.length === 0 ? [] : code`items`}): ${type} => ${array(items)}`);
    }
    default:
      return apply(code`(item) => ${decodeInJson(built.item, localName('item'), label)}`);
  }
}

function decodeInJson({ type, nullable }: TypedValue, value: Code, label: string): Code {
  if (type.kind === 'union' && type.members.length === 0)
    return decodeValue({ type, nullable }, value, label);
  // SQLite embeds such JSON as it is, so it has been parsed with the rest.
  const own: ValueType =
    type.kind === 'json' && type.built?.kind === 'any' && !type.of
      ? { kind: 'json', native: true }
      : type;
  const decoded = decodePresent(own, asFromDriver(own, value), label);
  return nullable ? orNull(value, decoded) : decoded;
}

/** Turns a value of JSON into what a driver gives for a column of this type. */
function asFromDriver(type: ValueType, value: Code): Code {
  switch (type.kind) {
    case 'boolean':
      return value;
    case 'string':
      return fromJson(type.instant ? 'timestamp' : 'text', value);
    case 'number':
      return fromJson('plain', value);
    case 'bytes':
      return fromJson('bytes', value);
    case 'date':
      return fromJson(type.storage === 'native' ? 'timestamp' : 'plain', value);
    case 'json':
      if (type.built && type.built.kind !== 'any') return value;
      return fromJson(type.native ? 'plain' : 'text', value);
    case 'array':
      return fromJson(
        'items',
        value,
        code`(item) => ${asFromDriver(type.item, localName('item'))}`,
      );
    case 'custom':
      return type.stored ? asFromDriver(type.stored, value) : fromJson('scalar', value);
    default:
      return fromJson('scalar', value);
  }
}
