import type { DatabaseIr, JsonType, Table, ValueType } from '../../ir/database.js';
import { rowTypeName } from '../../emit/database/emit-tables.js';
import { valueType } from '../../emit/types/value-type.js';
import type { Emitted } from '../../emit/emitted.js';
import {
  code,
  declared,
  docComment,
  globalName,
  paragraphs,
  property,
  tallObject,
  userType,
  type Code,
} from '../../emit/printer/index.js';
import {
  z,
  zod,
  zodArray,
  zodLiterals,
  zodNumber,
  zodObject,
  zodPresent,
  zodRecord,
  zodUnion,
} from './zod.js';

/** Unlike `z.instanceof`, this has the same type as a row's bytes. */
const BYTES = code`${z}.custom<${globalName('Uint8Array')}>((value) => value instanceof ${globalName('Uint8Array')})`;

/** A schema for the rows of each table and view, as the app sees them. */
export function emitRowValidators({ tables }: DatabaseIr): Emitted {
  if (tables.length === 0) return { files: [], exports: [] };
  const sources = tables.map(({ at }) => at.path);
  const body = paragraphs(tables.map(declareRow));
  return { files: [{ path: 'database/validators.ts', sources, body }], exports: [] };
}

function declareRow(table: Table): Code {
  const columns = table.columns.map(({ key, type, nullable }) =>
    property(key, ofValue(type, nullable)),
  );
  const name = declared(`${rowTypeName(table)}Schema`);
  return code`${docComment(table.description)}export const ${name} = ${z}.object(${tallObject(columns)});`;
}

function ofValue(type: ValueType, nullable: boolean): Code {
  if (nullable) return code`${ofValue(type, false)}.nullable()`;
  switch (type.kind) {
    case 'number':
      return zodNumber(type.integer);
    case 'bytes':
      return BYTES;
    case 'literals':
      return zodLiterals(type.values);
    case 'json':
      return type.of === undefined ? zod('unknown') : ofJson(type.of);
    case 'custom':
      return zodPresent(valueType(type, false));
    case 'array':
      return zodArray(ofValue(type.item, type.nullableItems));
    case 'union':
      return zodUnion(type.members.map((member) => ofValue(member, false)));
    case 'unknown':
      return zodUnion([zod('string'), zod('number'), zod('bigint'), BYTES]);
    default:
      return zod(type.kind);
  }
}

function ofJson(type: JsonType): Code {
  switch (type.kind) {
    case 'list':
      return zodArray(ofJson(type.item));
    case 'record':
      return zodRecord(ofJson(type.item));
    case 'literal':
      return zodLiterals([type.value]);
    case 'union':
      return zodUnion(type.members.map(ofJson));
    case 'object':
      return zodObject(
        type.fields.length === 0 ? 'looseObject' : 'object',
        type.fields.map(({ name, optional, type: inner }) =>
          property(name, [ofJson(inner), optional ? code`.exactOptional()` : []]),
        ),
      );
    case 'user':
      return code`${z}.custom<${userType(type.type)}>((value) => value !== undefined)`;
    default:
      return zod(type.kind);
  }
}
