import { parameterMembers } from '../../emit/database/emit-query-file.js';
import { rowTypeName } from '../../emit/database/emit-tables.js';
import { rowMembers, type RowShape } from '../../emit/database/row-shape.js';
import { tableFinder } from '../../emit/database/table-finder.js';
import { FileScope } from '../../emit/printer/file-scope.js';
import {
  code,
  identifier,
  member,
  nothing,
  paragraphs,
  type Code,
} from '../../emit/printer/index.js';
import { layOut } from '../../emit/printer/layout.js';
import { valueType } from '../../emit/types/value-type.js';
import type { Query, QueryFile, Table, TypedValue } from '../../ir/database.js';
import { toIdentifier, upperFirst } from '../../ir/names.js';

export function typeText({ type, nullable }: TypedValue): string {
  return print(valueType(type, nullable));
}

export function tableText(table: Table): string {
  return print(rowInterface(rowTypeName(table), table));
}

/** How an app calls the statement, and its row, in the generated code's own names. */
export function signatureText({ key }: QueryFile, query: Query, tables: readonly Table[]): string {
  const { method, parameters, columns, statements } = query;
  const table = tableFinder(tables)(query);
  const rowName = table ? rowTypeName(table) : toIdentifier(`${upperFirst(method)}Row`);
  const row = identifier(rowName);
  const read = query.hasEffect ? code`EffectQuery<${row}>` : code`ReadQuery<${row}>`;
  const written = columns.length > 0 ? code`Promise<${row}[]>` : code`Promise<WriteResult>`;
  const result = query.kind === 'read' && statements.length === 1 ? read : written;
  const given = parameters.length > 0 ? code`given: ${parameterMembers(parameters)}` : nothing;
  return print(
    paragraphs([
      code`${member(member(code`db`, key), method)}(${given}): ${result}`,
      columns.length > 0 ? rowInterface(rowName, query) : nothing,
    ]),
  );
}

function rowInterface(name: string, row: RowShape): Code {
  return code`interface ${identifier(name)} ${rowMembers(row)}`;
}

function print(body: Code): string {
  const scope = new FileScope('hover.ts', body, { output: '.', root: '/', importExtension: '' });
  return layOut(body, (part) => scope.spell(part));
}
