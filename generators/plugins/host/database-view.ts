import { rowType, rowTypeName } from '../../emit/database/emit-tables.js';
import { userType, userValue } from '../../emit/printer/index.js';
import { adaptedType } from '../../emit/types/shape-type.js';
import type * as ir from '../../ir/database.js';
import { tableName } from '../../ir/database.js';
import type { Statement, Table } from '../api/project.js';
import type { Field, Shape } from '../api/shape.js';

const NUMBER: Shape = { kind: 'number', integer: false };
const ANY_STORED: Shape = {
  kind: 'union',
  members: [{ kind: 'string' }, NUMBER, { kind: 'bigint' }, { kind: 'bytes' }],
};

export function tableView(table: ir.Table): Table {
  return {
    name: tableName(table),
    kind: table.kind,
    rowName: rowTypeName(table),
    rowType: rowType(table),
    columns: table.columns.map((column) => ({
      ...fieldOf(column),
      name: column.name,
      description: column.description,
    })),
    primaryKey: [...table.primaryKey],
    description: table.description,
    at: { ...table.at },
  };
}

export function statementViews({ key, queries }: ir.QueryFile): Statement[] {
  return queries.map((query) => ({
    group: key,
    method: query.method,
    kind: query.kind,
    sql: query.statements.map(({ sql }) => sql),
    parameters: query.parameters.map(parameterOf),
    columns: columnsOf(query),
    reads: [...query.reads],
    writes: [...query.writes],
    description: query.description,
    at: { ...query.at },
  }));
}

function parameterOf(parameter: ir.Parameter): Field {
  const field = fieldOf(parameter);
  if (!parameter.list) return field;
  const item = parameter.parts ? tupleOf(parameter.parts) : field.shape;
  return { ...field, shape: orNull({ kind: 'list', item }, parameter.optional === true) };
}

function columnsOf({ columns, embeds = [] }: ir.Query): Field[] {
  const fieldsIn = (key: string | undefined): Field[] =>
    columns.filter(({ embed }) => embed === key).map(fieldOf);
  const nested = embeds.map(({ key, witness }) => ({
    key,
    shape: orNull({ kind: 'object', fields: fieldsIn(key) }, witness !== undefined),
    optional: false,
  }));
  return [...fieldsIn(undefined), ...nested];
}

function fieldOf(value: ir.TypedValue & { readonly key: string }): Field {
  return { key: value.key, shape: shapeOf(value), optional: false };
}

function orNull(inner: Shape, isNullable: boolean): Shape {
  return isNullable ? { kind: 'nullable', inner } : inner;
}

function shapeOf({ type, nullable }: ir.TypedValue): Shape {
  return orNull(ofValue(type), nullable);
}

function tupleOf(items: readonly ir.TypedValue[]): Shape {
  const checks = { min: items.length, max: items.length };
  return { kind: 'list', item: { kind: 'union', members: items.map(shapeOf) }, checks };
}

function ofValue(type: ir.ValueType): Shape {
  switch (type.kind) {
    case 'number':
      return { kind: 'number', integer: type.integer };
    case 'literals':
      return { kind: 'enum', values: [...type.values] };
    case 'json':
      if (type.built && type.built.kind !== 'any') return ofBuilt(type.built);
      return type.of ? ofJson(type.of) : { kind: 'unknown' };
    case 'custom':
      return { kind: 'custom', type: adaptedType(type.adapter), adapter: userValue(type.adapter) };
    case 'array':
      return { kind: 'list', item: orNull(ofValue(type.item), type.nullableItems) };
    case 'union':
      return { kind: 'union', members: type.members.map(ofValue) };
    case 'unknown':
      return ANY_STORED;
    default:
      return { kind: type.kind };
  }
}

function ofBuilt(built: Exclude<ir.BuiltJson, { kind: 'any' }>): Shape {
  if (built.kind === 'object') return { kind: 'object', fields: built.fields.map(fieldOf) };
  if (built.kind === 'tuple') return tupleOf(built.items);
  const item = shapeOf(built.item);
  return built.kind === 'list'
    ? { kind: 'list', item }
    : { kind: 'object', fields: [], rest: item };
}

function ofJson(type: ir.JsonType): Shape {
  switch (type.kind) {
    case 'number':
      return NUMBER;
    case 'null':
      return { kind: 'nullable', inner: { kind: 'union', members: [] } };
    case 'list':
      return { kind: 'list', item: ofJson(type.item) };
    case 'record':
      return { kind: 'object', fields: [], rest: ofJson(type.item) };
    case 'literal':
      return { kind: 'enum', values: [type.value] };
    case 'union':
      return { kind: 'union', members: type.members.map(ofJson) };
    case 'object': {
      const fields = type.fields.map(({ name, optional, type: inner }) => ({
        key: name,
        shape: ofJson(inner),
        optional,
      }));
      return { kind: 'object', fields, ...(fields.length === 0 && { rest: { kind: 'unknown' } }) };
    }
    case 'user':
      return { kind: 'custom', type: userType(type.type) };
    default:
      return { kind: type.kind };
  }
}
