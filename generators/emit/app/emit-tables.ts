import type { AppTable } from '../../ir/app.js';
import type { Column, ValueType } from '../../ir/database.js';
import { decodeValue } from '../database/decode-value.js';
import { rowDecoder } from '../database/emit-tables.js';
import { encodeValue } from '../database/encode-value.js';
import { valueType } from '../types/value-type.js';
import {
  array,
  code,
  data,
  declared,
  literal,
  nothing,
  object,
  property,
  runtimeType,
  tallObject,
  type Code,
  type CodeFile,
} from '../printer/index.js';
import { local } from './local.js';
import { TABLES_PATH } from './paths.js';

const AS_STORED = ['string', 'number', 'literals', 'bytes', 'union', 'unknown'];

export function emitTables(tables: readonly AppTable[]): CodeFile {
  return {
    path: TABLES_PATH,
    sources: tables.map(({ table }) => table.at.path),
    body: code`
      /** The tables that store models, and those that are related to them; parents first. */
      export const ${declared('tables')}: readonly ${runtimeType('TableSpec')}[] = ${array(tables.map(tableSpec))};
    `,
  };
}

function tableSpec({ table, key, addresses, fed, references }: AppTable): Code {
  return tallObject([
    property('name', literal(table.name)),
    table.schema === undefined ? nothing : property('schema', literal(table.schema)),
    property('columns', array(table.columns.map((column) => columnSpec(column, fed)))),
    property('key', data(key)),
    addresses.length > 0 ? property('addresses', data(addresses)) : nothing,
    fed.length > 0 ? property('decode', rowDecoder(table)) : nothing,
    references.length > 0 ? property('references', data(references)) : nothing,
  ]);
}

function columnSpec(column: Column, fed: readonly string[]): Code {
  const { name, nullable } = column;
  const named = property('name', literal(name));
  if (column.generated)
    return object([
      named,
      property('role', literal('generated')),
      ...(fed.length > 0 ? conversions(column).slice(0, 2) : []),
    ]);
  if (fed.length === 0) return object([named]);
  const isRequired = !nullable && !column.hasDefault;
  const role = fed.includes(name) ? (isRequired ? 'required' : undefined) : 'local';
  return object([named, role ? property('role', literal(role)) : nothing, ...conversions(column)]);
}

/** The row's key for the column, its decoder and its encoder, each where there is need. */
function conversions(column: Column): Code[] {
  const { name, key, type, nullable, wireType } = column;
  const value = local('value');
  // PostgreSQL gives a UUID back in lower case, and rows are found again by their keys' text.
  const lowered = nullable ? code`value?.toLowerCase() ?? null` : code`value.toLowerCase()`;
  const encoded =
    wireType === 'uuid' && type.kind === 'string'
      ? lowered
      : encodeValue({ type: parsed(type), nullable }, value);
  const held = { type: unconverted(type), nullable };
  const bound = encodeValue(held, code`stored`);
  const isAsStored = AS_STORED.includes(type.kind) && wireType === undefined;
  return [
    key === name ? nothing : property('key', literal(key)),
    isAsStored
      ? nothing
      : property(
          'decode',
          code`(${local('stored')}) => ${decodeValue(column, code`stored`, name)}`,
        ),
    encoded === value
      ? nothing
      : property('encode', code`(value: ${valueType(type, nullable)}) => ${encoded}`),
    wireType?.match(/^jsonb?(\[\])?$/)
      ? property('bind', code`(stored: ${valueType(held.type, nullable)}) => ${bound}`)
      : nothing,
  ];
}

/** The type with PostgreSQL's JSON left as values, which is how rows that are read hold it. */
function parsed(type: ValueType): ValueType {
  if (type.kind === 'array') return { ...type, item: parsed(type.item) };
  if (type.kind === 'custom' && type.stored) return { ...type, stored: parsed(type.stored) };
  return type.kind === 'json' && type.native ? { kind: 'unknown' } : type;
}

/** The type without the user's adapters. */
function unconverted(type: ValueType): ValueType {
  if (type.kind === 'array') return { ...type, item: unconverted(type.item) };
  return type.kind === 'custom' ? (type.stored ?? type) : type;
}
