import { rulesOf } from '../../ir/dialects.js';
import type {
  DatabaseIr,
  Parameter,
  Query,
  QueryFile,
  Statement,
  ValueType,
} from '../../ir/database.js';
import { toIdentifier, upperFirst } from '../../ir/names.js';
import {
  array,
  call,
  code,
  data,
  declared,
  identifier,
  literal,
  member,
  nothing,
  object,
  paragraphs,
  property,
  runtimeType,
  runtimeValue,
  tallObject,
  tallObjectType,
  typeMember,
  type Code,
  type CodeFile,
} from '../printer/index.js';
import { isKeyLookup } from './key-lookup.js';
import { localName } from './local-name.js';
import { rowDecoder, rowType } from './emit-tables.js';
import { encodeItems, encoder, encodeValue } from './encode-value.js';
import { rowLiteral, rowMembers } from './row-shape.js';
import { sqlText } from './sql-text.js';
import type { TableFinder } from './table-finder.js';
import { listType, valueType } from '../types/value-type.js';
import { orNull } from './or-null.js';

type Dialect = DatabaseIr['dialect'];

/** Keys end in "Queries", so they never take the name of another file in the folder. */
export function queryFilePath({ key }: QueryFile): string {
  return `database/${toIdentifier(key)}.ts`;
}

export function emitQueryFile(
  file: QueryFile,
  database: DatabaseIr,
  findTable: TableFinder,
): CodeFile {
  const parts = file.queries.map((query) => emitQuery(query, database, findTable));
  const definitions = paragraphs(parts.map(({ definition }) => code`${definition},`));
  return {
    path: queryFilePath(file),
    sources: [file.path],
    body: paragraphs([
      ...parts.flatMap(({ types }) => types),
      code`
        export const ${declared(toIdentifier(file.key))}: ${tallObjectType(parts.map(({ signature }) => signature))} = {
          ${definitions}
        };
      `,
    ]),
  };
}

interface QueryParts {
  readonly types: readonly Code[];
  readonly signature: Code;
  readonly definition: Code;
}

function emitQuery(
  query: Query,
  { dialect, tables }: DatabaseIr,
  findTable: TableFinder,
): QueryParts {
  const { method, parameters, statements, columns } = query;
  const stem = upperFirst(method);
  const parametersName = toIdentifier(`${stem}Parameters`);
  const rowName = toIdentifier(`${stem}Row`);
  const table = findTable(query);
  const hasOwnRow = columns.length > 0 && !table;

  const binds = statements.map((statement) =>
    emitBind(statement, parameters, identifier(parametersName), dialect, query.order !== undefined),
  );
  const entries = statements.map(({ sql }, index) => [
    property('sql', sqlText(sql)),
    binds[index] ?? nothing,
  ]);
  const isGroup = statements.length !== 1;
  const isRead = query.kind === 'read' && !isGroup;
  const decode = table
    ? rowDecoder(table)
    : code`(row): ${identifier(rowName)} => (${rowLiteral(query)})`;
  const unparsed = columns.flatMap(({ type }, index) => (isBuiltOnPostgres(type) ? index : []));
  const body = tallObject([
    ...(isGroup ? [property('statements', array(entries.map(object)))] : entries.flat()),
    isRead ? property('reads', data(query.reads)) : property('writes', data(query.writes)),
    isRead && isKeyLookup(query, tables) ? property('single', literal(true)) : nothing,
    query.order ? property('order', data(query.order)) : nothing,
    unparsed.length > 0 ? property('unparsed', data(unparsed)) : nothing,
    ...(columns.length > 0
      ? [property('width', literal(columns.length)), property('decode', decode)]
      : []),
  ]);
  const read = query.hasEffect ? 'defineEffect' : 'defineRead';
  const define = runtimeValue(isGroup ? 'defineGroup' : isRead ? read : 'defineWrite');
  const row = table ? rowType(table) : identifier(rowName);
  const written = columns.length > 0 ? code`${row}[]` : runtimeType('WriteResult');
  const kind = isRead ? (query.hasEffect ? 'Effect' : 'Read') : 'Write';
  const given = binds.every((bind) => bind === nothing)
    ? nothing
    : code`, [given: ${identifier(parametersName)}]`;
  const type = code`${runtimeType(`${kind}Definition`)}<${isRead ? row : written}${given}>`;
  return {
    types: [
      parameters.length > 0
        ? code`export interface ${declared(parametersName)} ${parameterMembers(parameters)}`
        : nothing,
      hasOwnRow ? code`export interface ${declared(rowName)} ${rowMembers(query)}` : nothing,
    ],
    signature: typeMember(method, type, { description: query.description }),
    definition: property(method, code`${define}(${body})`),
  };
}

function isBuiltOnPostgres(type: ValueType): boolean {
  if (type.kind === 'array') return isBuiltOnPostgres(type.item);
  return type.kind === 'json' && type.native === true && type.built !== undefined;
}

function listParameterType(parameter: Parameter): Code {
  const { parts, optional } = parameter;
  const row = parts && array(parts.map(({ type, nullable }) => valueType(type, nullable)));
  const list = row ? code`(readonly ${row})[]` : listType(parameter);
  return code`readonly ${list}${optional ? code` | null` : []}`;
}

export function parameterMembers(parameters: readonly Parameter[]): Code {
  return tallObjectType(
    parameters.map((parameter) => {
      const { key, type, nullable, list } = parameter;
      return typeMember(
        key,
        list
          ? listParameterType(parameter)
          : type.kind === 'array'
            ? code`readonly ${valueType(type, nullable)}`
            : valueType(type, nullable),
      );
    }),
  );
}

function emitBind(
  { bindings }: Statement,
  parameters: readonly Parameter[],
  parametersType: Code,
  dialect: Dialect,
  takesParameters: boolean,
): Code {
  if (parameters.length === 0 || (bindings.length === 0 && !takesParameters)) return nothing;
  const values = bindings.map((binding) => {
    const [, name = binding, position, isTest] = /^(.*)(?:\[(\d+)\]|(\?))$/.exec(binding) ?? [];
    const parameter =
      parameters.find(({ key }) => key === binding) ?? parameters.find(({ key }) => key === name);
    if (!parameter) throw new Error(`The binding ${binding} has no parameter.`);
    const value = member(localName('given'), parameter.key);
    if (!parameter.list) return encodeValue(parameter, value);
    if (isTest) return orNull(value, literal(''));
    const parts = parameter.parts?.map((part, index) =>
      encodeValue(part, code`${localName('item')}[${literal(index)}]`),
    );
    const items = parts
      ? code`${value}.map((item) => ${parts[Number(position)] ?? array(parts)})`
      : encodeItems(parameter, value);
    const list = rulesOf(dialect).hasArrays ? items : call(encoder('list'), items);
    return parameter.optional ? orNull(value, list) : list;
  });
  // A statement whose only parameter is its order binds nothing, and still takes that parameter.
  if (values.length === 0) return property('bind', code`(_: ${parametersType}) => []`);
  return property('bind', code`(given: ${parametersType}) => ${array(values)}`);
}
