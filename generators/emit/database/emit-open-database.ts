import type { DatabaseIr } from '../../ir/database.js';
import { toIdentifier } from '../../ir/names.js';
import {
  code,
  declared,
  globalName,
  identifier,
  importedType,
  importedValue,
  lines,
  nothing,
  object,
  paragraphs,
  property,
  runtimeType,
  runtimeValue,
  specifier,
  tallObject,
  typeKey,
  type Code,
  type CodeFile,
} from '../printer/index.js';
import { emitFunctions, emitFunctionsType } from './emit-functions.js';
import { KYSELY_PATH } from './emit-kysely-types.js';
import { queryFilePath } from './emit-query-file.js';
import { SCHEMA_PATH } from './emit-schema.js';
import { rowTypeName, TABLES_PATH } from './emit-tables.js';
import { localName } from './local-name.js';

export const INDEX_PATH = 'database/index.ts';

export function emitOpenDatabase(database: DatabaseIr): CodeFile {
  const files = database.queryFiles.map((file) => ({
    key: file.key,
    value: importedValue({ generated: queryFilePath(file) }, toIdentifier(file.key)),
  }));
  const members = files.map(
    ({ key, value }) => code`readonly ${typeKey(key)}: ${runtimeType('Queries')}<typeof ${value}>;`,
  );
  const tables = importedType({ generated: KYSELY_PATH }, 'KyselyTables');
  const queries = files.map(({ key, value }) =>
    key === toIdentifier(key) && key !== '__proto__' ? value : property(key, value),
  );
  return {
    path: INDEX_PATH,
    sources: [...database.tables.map(({ at }) => at), ...database.queryFiles]
      .map(({ path }) => path)
      .sort(),
    body: paragraphs([
      reexportRows(database),
      code`
        /** The queries of one transaction. */
        export interface ${declared('Transaction')} extends ${runtimeType('Transactional')}<Transaction> {
          ${lines(members)}
          /** For queries that are built at run time. Its values are as stored, not converted. */
          readonly kysely: ${runtimeType('Kysely')}<${tables}>;
        }

        /** An open database. */
        export interface ${declared('Database')} extends Transaction, ${runtimeType('Closable')} {}
      `,
      emitOptions(database),
      emitOpen(database, object(queries)),
    ]),
  };
}

function reexportRows({ tables }: DatabaseIr): Code {
  if (tables.length === 0) return nothing;
  const names = object(tables.map((table) => identifier(rowTypeName(table))));
  return code`export type ${names} from ${specifier({ generated: TABLES_PATH })};`;
}

function emitOptions({ functions }: DatabaseIr): Code {
  const base = runtimeType('ConnectOptions');
  if (functions.length === 0) return code`export type ${declared('DatabaseOptions')} = ${base};`;
  return code`
    ${emitFunctionsType(functions)}

    export interface ${declared('DatabaseOptions')} extends ${base} {
      /** The bodies of \`sql.functions\`. Leave out those that the database has already. */
      readonly functions?: SqlFunctions;
    }
  `;
}

function emitOpen({ functions, migrate }: DatabaseIr, queries: Code): Code {
  const summary =
    migrate === false
      ? code`Checks that the statements can run, and changes nothing.`
      : code`Creates the schema or migrates it, atomically.`;
  const hasFunctions = functions.length > 0;
  const definition = tallObject([
    importedValue({ generated: SCHEMA_PATH }, 'schema'),
    property('queries', queries),
    hasFunctions ? property('functions', emitFunctions(functions)) : nothing,
  ]);
  const driver = runtimeType('Driver');
  return code`
    /** ${summary} When that fails, the driver is closed. */
    export function ${declared('openDatabase')}(${localName('driver')}: ${driver}, ${localName('options')}: DatabaseOptions = {}): ${globalName('Promise')}<Database> {
      ${hasFunctions ? code`const { functions = {} } = options;` : nothing}
      return ${runtimeValue('connectDatabase')}<Database>(driver, options, ${definition});
    }
  `;
}
