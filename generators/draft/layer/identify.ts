import { caseless } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { isNullable } from '../guess/draft-columns.js';
import { snakeCase } from '../guess/sql-name.js';
import type { Entity } from '../resources/entities.js';
import { fieldAt, fieldsOf, isScalar } from '../resources/envelopes.js';
import { isText, itemField } from '../resources/item-field.js';
import type { Parameter, Resource, Route } from '../resources/resource.js';
import { isJson, typeFor, valuesOf, type Column, type Table, type Target } from './table.js';

/** Names that say nothing of whose they are. */
const GENERIC = /^(id|pk|uuid|index|number|iid|name|slug|key|code)$/;

export function identify(
  table: Table,
  entityAt: ReadonlyMap<string, Entity>,
  target: Target,
): void {
  const { entity, columnFor, key, addresses } = table;
  const id = table.columns.find(({ from }) => from !== undefined && from === entity.id?.key);
  if (id && !table.exists && !mayRepeatIds(entity, entityAt, target)) key.push(id.name);
  const [home] = entity.resources;
  for (const resource of entity.resources.filter((own) => own === home || entity.owners.has(own))) {
    // Routes of one resource may spell a parameter differently.
    const byPlace = new Map<string, string | undefined>();
    for (const route of resource.routes) {
      for (const [index, parameter] of route.scope.entries()) {
        const place =
          target.api.protocol === 'openapi' ? String(index) : `${parameter.noun}.${parameter.name}`;
        if (!byPlace.has(place))
          byPlace.set(
            place,
            scopeColumn(table, parameter, entityAt.get(parameter.resource ?? ''), target),
          );
        const column = byPlace.get(place);
        if (column !== undefined) columnFor.set(parameter, column);
      }
    }
    for (const route of resource.routes) {
      const column = itemColumn(table, resource, route, target);
      if (column === undefined || route.item === undefined) continue;
      columnFor.set(route.item, column);
      const identity = [
        ...new Set([...route.scope.flatMap((own) => columnFor.get(own) ?? []), column]),
      ];
      const isKnown = [key, ...addresses].some(
        (own) => own.length > 0 && own.every((name) => identity.includes(name)),
      );
      if (isKnown || table.exists) continue;
      if (key.length === 0) key.push(...identity);
      else addresses.push(identity);
      if (resource === home) requireColumn(table, column, target);
    }
  }
}

/**
 * Whether a whole-number id is only ever used under one kind of parent. It may then be counted for
 * each parent, so the parent belongs in the key.
 */
function mayRepeatIds(
  entity: Entity,
  entityAt: ReadonlyMap<string, Entity>,
  { api }: Target,
): boolean {
  const {
    resources: [{ routes }, other],
    id,
    shape,
    type,
  } = entity;
  const item = routes.find((route) => route.item)?.item;
  if (api.protocol !== 'openapi' || other || !id || !item || isText(id.shape, api)) return false;
  if (
    routes.some(({ scope }) => scope.length === 0 || scope.some((own) => !isScalar(own.shape, api)))
  )
    return false;
  const isEmbedded = [...entityAt.values()].some((own) =>
    own.shape.fields.some((field) => coreOf(field.shape, api).names.includes(type)),
  );
  return !isEmbedded && itemField(item, shape, type, api) === id.key;
}

/** What names a row in calls is never null, unless a slim list or a create may lack it. */
function requireColumn({ columns, entity }: Table, name: string, { api }: Target): void {
  const index = columns.findIndex((column) => column.name === name);
  const column = columns[index];
  const isListed = [...entity.sources.values()].every((shape) =>
    fieldAt(shape, column?.from ?? '', api),
  );
  const mayBeOmitted = entity.resources[0].routes
    .filter(({ role }) => role === 'create')
    .flatMap(({ endpoint }) => valuesOf(endpoint.arguments, entity, api).fields)
    .some((field) => field.key === column?.from && isNullable(field, api));
  const own = fieldAt(entity.shape, column?.from ?? '', api);
  if (column && own && isListed && !mayBeOmitted && !coreOf(own.shape, api).nullable)
    columns[index] = { ...column, nullable: false };
}

function addColumn(table: Table, column: Column): string | undefined {
  if (table.exists) return undefined;
  table.columns.push(column);
  return column.name;
}

function freeName(table: Table, ...names: readonly string[]): string {
  const taken = [
    ...table.columns.map(({ name }) => name),
    ...table.entity.shape.fields.map(({ key }) => key),
  ].map(caseless);
  return (
    names.find((name) => !taken.includes(caseless(name))) ?? `${names[0]}_${table.columns.length}`
  );
}

/** The column that a field feeds. One is added for a field inside another, such as `user.id`. */
export function fedColumn(table: Table, from: string, target: Target): string | undefined {
  const known = table.columns.find((column) => column.from === from);
  if (known) return isJson(known.type) ? undefined : known.name;
  const field = from.includes('.') ? fieldAt(table.entity.shape, from, target.api) : undefined;
  const name = freeName(table, snakeCase(from));
  return (
    field && addColumn(table, { name, type: typeFor(field.shape, target), nullable: true, from })
  );
}

function argumentColumn(
  table: Table,
  { shape }: Parameter,
  names: readonly string[],
  target: Target,
): string | undefined {
  const known = table.columns.find(({ name, from }) => from === undefined && names.includes(name));
  if (known || !isScalar(shape, target.api)) return known?.name;
  return addColumn(table, {
    name: freeName(table, ...names),
    type: typeFor(shape, target),
    nullable: true,
    from: undefined,
  });
}

/** Where a row says which parent it has: in a field of its own, or else as the call said it. */
function scopeColumn(
  table: Table,
  parameter: Parameter,
  parent: Entity | undefined,
  target: Target,
): string | undefined {
  const { api } = target;
  const { entity } = table;
  const parentField = parent && itemField(parameter, parent.shape, parent.type, api);
  const isGeneric = GENERIC.test(caseless(parameter.name)) && parameter.noun !== '';
  const name = snakeCase(
    isGeneric ? `${parameter.noun} ${parentField ?? parameter.name}` : parameter.name,
  );
  const paths = entity.shape.fields
    .filter((field) => field !== entity.id && target.isSelected(entity, field))
    .flatMap((field) => [
      { from: field.key, field },
      ...fieldsOf(field.shape, api)
        .filter(({ key }) => api.protocol === 'openapi' || key === 'id')
        .map((inner) => ({ from: `${field.key}.${inner.key}`, field: inner })),
    ]);
  const own = paths.find(
    ({ from, field }) =>
      caseless(from) === caseless(name) &&
      isScalar(field.shape, api) &&
      (name.endsWith('id') || isText(field.shape, api) === isText(parameter.shape, api)),
  );
  const fed = own && fedColumn(table, own.from, target);
  return (
    fed ??
    argumentColumn(table, parameter, [name, `${name}_${snakeCase(parentField ?? 'key')}`], target)
  );
}

function itemColumn(
  table: Table,
  resource: Resource,
  { item }: Route,
  target: Target,
): string | undefined {
  if (item === undefined) return undefined;
  const { entity } = table;
  const from = itemField(item, entity.shape, entity.type, target.api);
  if (from !== undefined) return fedColumn(table, from, target);
  // Only the path has it. That serves as a key, but as an address it would miss the listed rows.
  const name = snakeCase(item.name);
  return entity.id || resource !== entity.resources[0]
    ? undefined
    : argumentColumn(table, item, [name, `${name}_key`], target);
}
