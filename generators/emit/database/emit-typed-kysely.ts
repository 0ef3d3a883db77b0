import { tableName, type Column, type DatabaseIr } from '../../ir/database.js';
import type { Emitted } from '../emitted.js';
import {
  code,
  declared,
  docComment,
  importedValue,
  literal,
  nothing,
  object,
  paragraphs,
  property,
  runtimeType,
  tallObject,
  tallObjectType,
  typeMember,
  type Code,
} from '../printer/index.js';
import { valueType } from '../types/value-type.js';
import { decodeValue } from './decode-value.js';
import { encodeValue } from './encode-value.js';
import { localName } from './local-name.js';

const PATH = 'database/typed-kysely.ts';

/** `typedKysely(db)`: Kysely with the keys and the conversions of the statements' rows. */
export function emitTypedKysely({ typedKysely, tables }: DatabaseIr): Emitted {
  if (!typedKysely || tables.length === 0) return { files: [], exports: [] };
  const types = tables.map((table) =>
    typeMember(tableName(table), tallObjectType(table.columns.map(columnType))),
  );
  const columns = tables.map((table) =>
    property(tableName(table), tallObject(table.columns.map(columnSpec))),
  );
  const create = importedValue({ package: 'tenon-codegen/kysely' }, 'convertingKysely');
  const about = docComment(
    'Kysely on a `db` or a `tx`, with the same keys and values as the statements have.',
  );
  const body = paragraphs([
    code`export interface ${declared('TypedKyselyTables')} ${tallObjectType(types)}`,
    code`${about}export const ${declared('typedKysely')}: (db: object) => ${runtimeType('Kysely')}<TypedKyselyTables> = /* @__PURE__ */ ${create}(${tallObject(columns)});`,
  ]);
  return {
    files: [{ path: PATH, sources: tables.map(({ at }) => at.path).sort(), body }],
    exports: [
      { name: 'typedKysely', typeOnly: false, from: PATH },
      { name: 'TypedKyselyTables', typeOnly: true, from: PATH },
    ],
  };
}

function columnType({ key, type, nullable, generated, hasDefault }: Column): Code {
  const own = valueType(type, nullable);
  if (!generated && !hasDefault) return typeMember(key, own);
  return typeMember(key, code`${runtimeType(generated ? 'GeneratedAlways' : 'Generated')}<${own}>`);
}

function columnSpec({ key, name, type }: Column): Code {
  const [stored, value] = [localName('stored'), localName('value')];
  const present = { type, nullable: false };
  const encoded = encodeValue(present, value);
  const isPlain =
    /^(number|literals|bytes|unknown|union)$/.test(type.kind) ||
    (type.kind === 'string' && !type.instant);
  // PostgreSQL gives a `bigint` column that is read as a number as a `bigint`.
  const decoded =
    isPlain && !(type.kind === 'number' && type.integer)
      ? stored
      : decodeValue(present, stored, key);
  return property(
    key,
    object([
      key === name ? nothing : property('name', literal(name)),
      decoded === stored ? nothing : property('decode', code`(stored) => ${decoded}`),
      encoded === value
        ? nothing
        : property('encode', code`(value: ${valueType(type, false)}) => ${encoded}`),
    ]),
  );
}
