import type { FieldConfig } from '../../config/model-config.js';
import type { SqlOptions } from '../../config/sql-config.js';
import type { ApiIr, Field, Shape } from '../../ir/api.js';
import { caseless } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { columnType, isNullable } from '../guess/draft-columns.js';
import type { DraftColumn, DraftTable } from '../guess/draft-columns.js';
import { snakeCase } from '../guess/sql-name.js';
import type { Entity } from '../resources/entities.js';
import { fieldAt, fieldsOf } from '../resources/envelopes.js';
import type { Parameter } from '../resources/resource.js';

export interface Column extends DraftColumn {
  /** The dotted path of the field that feeds it. Without one, the call's arguments do. */
  readonly from: string | undefined;
}

export interface ForeignKey {
  readonly columns: readonly string[];
  readonly table: Table;
  readonly references: readonly string[];
  readonly onDelete: 'CASCADE' | 'SET NULL';
}

/** An entity's table and model while they are drafted, or as the project has them. */
export interface Table extends DraftTable {
  readonly entity: Entity;
  readonly model: string;
  readonly name: string;
  /** The project has it already, so it is used as it is. */
  readonly exists: boolean;
  readonly columns: Column[];
  readonly key: string[];
  readonly addresses: string[][];
  readonly foreignKeys: ForeignKey[];
  readonly indexes: string[][];
  /** The column that holds each argument that names a row or a parent. */
  readonly columnFor: Map<Parameter, string>;
  /** The tables whose rows come inside its own, and are stored with them. */
  readonly related: Table[];
}

export interface Target {
  readonly api: ApiIr;
  readonly sql: SqlOptions;
  /** Whether a field can be had. A GraphQL field that needs an argument cannot. */
  readonly isSelected: (entity: Entity, field: Field) => boolean;
}

/** Whatever fits no other type is kept as JSON, so that the row is whole offline. */
export function typeFor(shape: Shape, { api, sql }: Target): string {
  const type = columnType(shape, api, sql) ?? columnType({ kind: 'unknown' }, api, sql) ?? '';
  // The value then goes back into a call as the number that the API takes.
  return type === 'bigint' && coreOf(shape, api).type.kind === 'number' ? 'bigint AS number' : type;
}

export function isJson(type: string): boolean {
  return /json/i.test(type);
}

/** The column for one of an entity's own fields, unless no column can take its name or its value. */
export function fieldColumn(entity: Entity, field: Field, target: Target): Column | undefined {
  const { api } = target;
  const name = snakeCase(field.key);
  const isSole = entity.shape.fields.every(
    (other) => other === field || caseless(other.key) !== caseless(field.key),
  );
  const isStorable = !['binary', 'void'].includes(coreOf(field.shape, api).type.kind);
  if (!isSole || !isStorable || !/^\p{L}.{0,62}$/u.test(name) || field.key === '__typename')
    return undefined;
  const forms = [...entity.sources.values()].map((shape) =>
    shape.fields.find(({ key }) => key === field.key),
  );
  const types = new Set(forms.flatMap((form) => (form ? typeFor(form.shape, target) : [])));
  const type = typeFor(
    types.size > 1 && field !== entity.id ? { kind: 'unknown' } : field.shape,
    target,
  );
  const nullable =
    forms.some((form) => !form || isNullable(form, api)) ||
    !isAlwaysSent(entity, field, type, target);
  return { name, type, nullable, from: field.key };
}

/** A row that is created offline has only what the caller sent. */
function isAlwaysSent(entity: Entity, field: Field, type: string, target: Target): boolean {
  const { api } = target;
  const creates = [...entity.owners].flatMap(({ routes }) =>
    routes.filter(({ role }) => role === 'create'),
  );
  return creates.every(({ endpoint }) => {
    const values = valuesOf(endpoint.arguments, entity, api);
    const sent = values.fields.find(({ key }) => key === field.key);
    return (
      values.isRequired &&
      sent &&
      !isNullable(sent, api) &&
      !isJson(type) &&
      typeFor(sent.shape, target) === type
    );
  });
}

export interface Values {
  /** Absent when the arguments themselves are the values. */
  readonly path: string | undefined;
  readonly fields: readonly Field[];
  readonly isRequired: boolean;
}

/** The argument that holds a write's new values: the one with the most of the entity's fields. */
export function valuesOf(parameters: Shape, entity: Entity, api: ApiIr): Values {
  const own = new Set(
    entity.shape.fields.filter((field) => field !== entity.id).map(({ key }) => caseless(key)),
  );
  const inside = ({ path, fields, isRequired }: Values): Values[] =>
    fields
      .filter(
        ({ key, shape }) => !own.has(caseless(key)) && coreOf(shape, api).type.kind === 'object',
      )
      .map((field) => ({
        path: path ? `${path}.${field.key}` : field.key,
        fields: fieldsOf(field.shape, api),
        isRequired: isRequired && !isNullable(field, api),
      }));
  const top: Values = { path: undefined, fields: fieldsOf(parameters, api), isRequired: true };
  const body = fieldAt(parameters, 'body', api);
  const isObject = body && coreOf(body.shape, api).type.kind === 'object';
  const first =
    api.protocol === 'graphql'
      ? [top, ...inside(top)]
      : [
          {
            path: body && 'body',
            fields: isObject ? fieldsOf(body.shape, api) : [],
            isRequired: !body?.optional,
          },
        ];
  const count = ({ fields }: Values): number =>
    fields.filter(({ key }) => own.has(caseless(key))).length;
  return [...first, ...first.flatMap(inside)].reduce((best, one) =>
    count(one) > count(best) ? one : best,
  );
}

/** What the model's `fields` must say of a column, if its name does not say it all. */
export function fieldRule(
  { name, from, nullable }: Column,
  table: Table,
  api: ApiIr,
): string | FieldConfig | undefined {
  if (from === undefined) return { parent: true };
  const steps = from.split('.').map((_, index, all) => all.slice(0, index + 1).join('.'));
  const mayLack = [...table.entity.sources.values()].some((shape) =>
    steps.some((step) => {
      const field = fieldAt(shape, step, api);
      return field && isNullable(field, api);
    }),
  );
  const isNamesake = !from.includes('.') && caseless(from) === caseless(name);
  if ((table.key.includes(name) || !nullable) && mayLack)
    return { ...(!isNamesake && { from }), required: true };
  return isNamesake ? undefined : from;
}
