import { tableName, type Table } from '../../ir/database.js';
import { pascalCase, toIdentifier } from '../../ir/names.js';
import {
  code,
  declared,
  docComment,
  importedType,
  importedValue,
  paragraphs,
  type Code,
  type CodeFile,
} from '../printer/index.js';
import { rowLiteral, rowMembers } from './row-shape.js';

export const TABLES_PATH = 'database/tables.ts';

export function rowTypeName(table: Table): string {
  return toIdentifier(`${pascalCase(tableName(table))}${table.namesake ?? ''}Row`);
}

export function rowType(table: Table): Code {
  return importedType({ generated: TABLES_PATH }, rowTypeName(table));
}

/** The function that decodes an array of all the table's columns, in their declared order. */
export function rowDecoder(table: Table): Code {
  return importedValue({ generated: TABLES_PATH }, `decode${rowTypeName(table)}`);
}

export function emitTables(tables: readonly Table[]): CodeFile {
  return {
    path: TABLES_PATH,
    sources: tables.map(({ at }) => at.path).sort(),
    body: paragraphs(tables.map(emitTable)),
  };
}

function emitTable(table: Table): Code {
  const name = rowTypeName(table);
  const parameter = table.columns.length === 0 ? [] : code`row: readonly unknown[]`;
  return code`
    ${docComment(table.description)}export interface ${declared(name)} ${rowMembers(table)}

    export function ${declared(`decode${name}`)}(${parameter}): ${rowType(table)} {
      return ${rowLiteral(table)};
    }
  `;
}
