import type { Storage, TypedValue, ValueType } from '../../ir/database.js';
import {
  array,
  call,
  code,
  literal,
  member,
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
      return decoder('text');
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
