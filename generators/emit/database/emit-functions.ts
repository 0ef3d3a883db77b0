import type { SqlFunction } from '../../ir/database.js';
import {
  call,
  code,
  data,
  declared,
  docComment,
  identifier,
  literal,
  member,
  parentheses,
  property,
  runtimeValue,
  tallObject,
  tallObjectType,
  typeMember,
  type Code,
} from '../printer/index.js';
import { localName } from './local-name.js';
import { decodeValue } from './decode-value.js';
import { encodeValue } from './encode-value.js';
import { valueType } from '../types/value-type.js';

/** The interface of the bodies that the app supplies. */
export function emitFunctionsType(functions: readonly SqlFunction[]): Code {
  const members = functions.map(({ name, parameters, returns }) => {
    const given = parameters.map(
      ({ type, nullable }, index) =>
        code`${identifier(`value${index + 1}`)}: ${valueType(type, nullable)}`,
    );
    const type = code`${parentheses(given)} => ${valueType(returns.type, returns.nullable)}`;
    return typeMember(name, type, { optional: true });
  });
  const comment = docComment('Each must give equal results for equal arguments.');
  return code`${comment}export interface ${declared('SqlFunctions')} ${tallObjectType(members)}`;
}

/** Each body of `functions`, with the conversions between it and SQL. */
export function emitFunctions(functions: readonly SqlFunction[]): Code {
  return tallObject(
    functions.map(({ name, parameters, returns }) => {
      const values = parameters.map((parameter, index) =>
        decodeValue(
          parameter,
          code`${localName('values')}[${literal(index)}]`,
          `${name} argument ${index + 1}`,
        ),
      );
      const result = localName('result');
      const encoded = encodeValue(returns, result);
      const converted = call(
        runtimeValue('defineFunction'),
        member(localName('functions'), name),
        data(parameters.flatMap(({ nullable }, index) => (nullable ? [] : index))),
        code`(body${values.length > 0 ? code`, values` : []}) => ${call(localName('body'), ...values)}`,
        encoded === result ? [] : code`(result) => ${encoded}`,
      );
      return property(name, converted);
    }),
  );
}
