import { rulesOf } from '../../ir/dialects.js';
import {
  tableName,
  type Column,
  type DatabaseIr,
  type Storage,
  type Table,
  type ValueType,
} from '../../ir/database.js';
import {
  code,
  declared,
  docComment,
  join,
  literal,
  runtimeType,
  tallObjectType,
  trusted,
  typeMember,
  type Code,
  type CodeFile,
} from '../printer/index.js';

export const KYSELY_PATH = 'database/kysely.ts';

const STORED_TYPES: Readonly<Record<Storage, string>> = {
  integer: 'number',
  real: 'number',
  text: 'string',
  blob: 'Uint8Array',
  native: 'unknown',
};

export function emitKyselyTypes({ tables, dialect }: DatabaseIr): CodeFile {
  const columnType = ({ type, nullable, generated, hasDefault, wireType }: Column): Code => {
    const held = wireType?.startsWith('int8') ? asBigInts(type) : type;
    const stored = joined(storedType(held, nullable, dialect));
    if (!generated && !hasDefault) return stored;
    return code`${runtimeType(generated ? 'GeneratedAlways' : 'Generated')}<${stored}>`;
  };
  const tableMember = (table: Table): Code =>
    typeMember(
      tableName(table),
      tallObjectType(table.columns.map((column) => typeMember(column.name, columnType(column)))),
    );
  const comment = docComment("Kysely's view of the tables: SQL's own names, and values as stored.");
  return {
    path: KYSELY_PATH,
    sources: tables.map(({ at }) => at.path).sort(),
    body:
      tables.length === 0
        ? code`export type ${declared('KyselyTables')} = Record<never, never>;`
        : code`${comment}export interface ${declared('KyselyTables')} ${tallObjectType(tables.map(tableMember))}`,
  };
}

/** PostgreSQL gives a `bigint AS number` as the `bigint` that it is. */
function asBigInts(type: ValueType): ValueType {
  return type.kind === 'array' ? { ...type, item: asBigInts(type.item) } : { kind: 'bigint' };
}

function storedType(type: ValueType, nullable: boolean, dialect: DatabaseIr['dialect']): Code[] {
  const members = [...storedMembers(type, dialect), ...(nullable ? named('null') : [])];
  return [...new Map(members.map((member) => [JSON.stringify(member), member])).values()];
}

function joined(members: readonly Code[]): Code {
  return members.length === 0 ? trusted('never') : join(members, trusted(' | '));
}

function named(...names: string[]): Code[] {
  return names.map(trusted);
}

/** Kysely types any expression over a column as that column, so only stored types stay true. */
function storedMembers(type: ValueType, dialect: DatabaseIr['dialect']): Code[] {
  switch (type.kind) {
    case 'string':
      return named(type.instant ? 'Date' : 'string');
    case 'number':
      return named(type.kind);
    case 'boolean':
      return named(rulesOf(dialect).hasStrictTypes ? 'boolean' : 'number');
    case 'bigint':
      if (type.inText) return named('string');
      return rulesOf(dialect).hasStrictTypes ? named('bigint') : named('bigint', 'number');
    case 'bytes':
      return named('Uint8Array');
    case 'json':
      return named(type.native ? 'unknown' : 'string');
    case 'date':
      return named(type.storage === 'native' ? 'Date' : STORED_TYPES[type.storage]);
    case 'custom':
      return type.stored ? storedMembers(type.stored, dialect) : named(STORED_TYPES[type.storage]);
    case 'literals':
      return type.values.map(literal);
    case 'array': {
      const items = storedType(type.item, type.nullableItems, dialect);
      return [items.length > 1 ? code`(${joined(items)})[]` : code`${joined(items)}[]`];
    }
    case 'union':
      return type.members.flatMap((member) => storedMembers(member, dialect));
    case 'unknown':
      return named('Uint8Array', 'bigint', 'number', 'string');
  }
}
