import { tableName, type DatabaseIr, type SetupStatement } from '../../ir/database.js';
import type { Migration } from '../../ir/migrations.js';
import {
  array,
  code,
  data,
  declared,
  literal,
  nothing,
  property,
  runtimeType,
  tallObject,
  type Code,
  type CodeFile,
} from '../printer/index.js';
import { sqlText } from './sql-text.js';

export const SCHEMA_PATH = 'database/schema.ts';

export function emitSchema(database: DatabaseIr): CodeFile {
  const { dialect, foreignKeys, tables, external, fingerprints = {} } = database;
  const isOwned = database.migrate !== false;
  const setup = isOwned ? database.setup : [];
  const all = isOwned ? database.migrations : [];
  const migrations = all.filter(({ isRepeatable }) => !isRepeatable);
  const repeatable = all.flatMap((one) => (one.isRepeatable ? { ...one, version: one.name } : []));
  const statements = (wanted: SetupStatement['kind']): Code[] =>
    setup.filter(({ kind }) => kind === wanted).map(({ sql }) => sqlText(sql));
  const seeds = statements('seed');
  const affects = tables.flatMap((table) => {
    const others = table.affects.filter((name) => name !== tableName(table));
    return others.length === 0 ? [] : [property(tableName(table), data(others))];
  });
  const schema = tallObject([
    property('dialect', literal(dialect)),
    property('foreignKeys', literal(foreignKeys)),
    isOwned ? nothing : property('migrate', literal(false)),
    property('create', array(statements('schema'))),
    isOwned && external?.tables.length ? property('external', data(external.tables)) : nothing,
    isOwned && Object.keys(fingerprints).length > 0
      ? property('fingerprints', data(fingerprints))
      : nothing,
    seeds.length > 0 ? property('seeds', array(seeds)) : nothing,
    affects.length > 0 ? property('affects', tallObject(affects)) : nothing,
    migrations.length > 0 ? property('migrations', array(migrations.map(emitMigration))) : nothing,
    repeatable.length > 0 ? property('repeatable', array(repeatable.map(emitMigration))) : nothing,
  ]);
  return {
    path: SCHEMA_PATH,
    sources: [...[...setup, ...tables].map(({ at }) => at), ...all].map(({ path }) => path).sort(),
    body: code`export const ${declared('schema')}: ${runtimeType('Schema')} = ${schema};`,
  };
}

function emitMigration(migration: Migration): Code {
  const { name, version, checksum, replaces, statements } = migration;
  const ofItsTool = (['transaction', 'toolChecksum', 'toolTimestamp'] as const).flatMap((key) => {
    const value = migration[key];
    return value === undefined ? [] : [property(key, literal(value))];
  });
  return tallObject([
    property('name', literal(name)),
    property('version', literal(version)),
    property('checksum', literal(checksum)),
    replaces.length > 0 ? property('replaces', data(replaces)) : nothing,
    ...ofItsTool,
    property('statements', array(statements.map(({ sql }) => sqlText(sql)))),
  ]);
}
