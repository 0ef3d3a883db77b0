import type { DatabaseIr } from '../../ir/database.js';
import type { Emitted, IndexExport } from '../emitted.js';
import { emitKyselyTypes } from './emit-kysely-types.js';
import { emitOpenDatabase, INDEX_PATH } from './emit-open-database.js';
import { emitQueryFile } from './emit-query-file.js';
import { emitSchema } from './emit-schema.js';
import { emitTables, rowTypeName, TABLES_PATH } from './emit-tables.js';
import { tableFinder } from './table-finder.js';
import { emitEnums } from './emit-enums.js';
import { emitTypedKysely } from './emit-typed-kysely.js';

export { decodeValue } from './decode-value.js';
export { rowDecoder, rowType } from './emit-tables.js';
export { encodeValue } from './encode-value.js';
export { valueType } from '../types/value-type.js';

export function emitDatabase(database: DatabaseIr): Emitted {
  const { tables, queryFiles } = database;
  const findTable = tableFinder(tables);
  const optional = [emitEnums(database), emitTypedKysely(database)];
  const fixedType = (name: string): IndexExport => ({ name, typeOnly: true, from: INDEX_PATH });
  return {
    files: [
      emitOpenDatabase(database),
      emitSchema(database),
      emitKyselyTypes(database),
      ...optional.flatMap(({ files }) => files),
      ...(tables.length > 0 ? [emitTables(tables)] : []),
      ...queryFiles.map((file) => emitQueryFile(file, database, findTable)),
    ],
    exports: [
      { name: 'openDatabase', typeOnly: false, from: INDEX_PATH },
      ...['Database', 'DatabaseOptions', 'Transaction'].map(fixedType),
      ...optional.flatMap(({ exports }) => exports),
      ...tables.map((table) => ({
        name: rowTypeName(table),
        typeOnly: true,
        from: TABLES_PATH,
        at: table.at,
      })),
    ],
  };
}
