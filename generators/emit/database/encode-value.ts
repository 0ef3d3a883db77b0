import type { TypedValue, ValueType } from '../../ir/database.js';
import { call, code, member, runtimeValue, userValue, type Code } from '../printer/index.js';
import { localName } from './local-name.js';
import { orNull } from './or-null.js';

/** An expression for what the database holds for `value`. The runtime converts booleans itself. */
export function encodeValue({ type, nullable }: TypedValue, value: Code): Code {
  const encoded = encodePresent(type, value);
  if (encoded === undefined) return value;
  return nullable ? orNull(value, encoded) : encoded;
}

/** The same for each item of a list. */
export function encodeItems(item: TypedValue, list: Code): Code {
  const name = localName('item');
  const encoded = encodeValue(item, name);
  return encoded === name ? list : code`${list}.map((item) => ${encoded})`;
}

export function encoder(name: string): Code {
  return member(runtimeValue('toSql'), name);
}

/** Nothing when the value is stored as it is. */
function encodePresent(type: ValueType, value: Code): Code | undefined {
  switch (type.kind) {
    case 'date': {
      if (type.storage === 'native') return undefined;
      const isNumber = type.storage === 'integer' || type.storage === 'real';
      return call(encoder(isNumber ? 'dateAsNumber' : 'dateAsText'), value);
    }
    case 'bigint':
      return type.inText && call(encoder('bigintAsText'), value);
    case 'json':
      return call(encoder('json'), value);
    case 'custom': {
      const encoded = call(member(userValue(type.adapter), 'encode'), value);
      return (type.stored && encodePresent(type.stored, encoded)) ?? encoded;
    }
    case 'array': {
      const encoded = encodeItems({ type: type.item, nullable: type.nullableItems }, value);
      return encoded === value ? undefined : encoded;
    }
    default:
      return undefined;
  }
}
