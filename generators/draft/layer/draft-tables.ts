import { caseless } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import type { Entity } from '../resources/entities.js';
import { nounOf, objectTypes } from '../resources/envelopes.js';
import { fieldColumn, isJson, type Table, type Target } from './table.js';
import { identify, fedColumn } from './identify.js';

/** A table with a column for each field, and as yet no key. */
export function newTable(entity: Entity, model: string, name: string, target: Target): Table {
  const fields = entity.shape.fields.filter((field) => target.isSelected(entity, field));
  const columns = fields.flatMap((field) => fieldColumn(entity, field, target) ?? []);
  const leftOut = fields
    .map(({ key }) => key)
    .filter((key) => columns.every(({ from }) => from !== key));
  return {
    entity,
    model,
    name,
    exists: false,
    columns,
    leftOut,
    key: [],
    addresses: [],
    foreignKeys: [],
    indexes: [],
    columnFor: new Map(),
    related: [],
  };
}

/** Gives each table its key, its addresses, its parents and its relations. `all` are every entity of the API. */
export function relateTables(
  tables: readonly Table[],
  all: readonly Entity[],
  target: Target,
): void {
  const entityAt = new Map(
    all.flatMap((entity) => entity.resources.map(({ id }) => [id, entity] as const)),
  );
  for (const table of tables) identify(table, entityAt, target);
  const drafted = tables.filter(({ exists }) => !exists);
  for (const table of drafted) addParents(table, tables, entityAt);
  for (const table of drafted) addRelations(table, tables, target);
}

function reaches(from: Table, wanted: Table, seen = new Set<Table>()): boolean {
  if (from === wanted) return true;
  if (seen.size === seen.add(from).size) return false;
  return from.foreignKeys.some(({ table }) => reaches(table, wanted, seen));
}

function addIndex({ key, addresses, indexes }: Table, columns: readonly string[]): void {
  const isServed = [key, ...addresses, ...indexes].some((own) =>
    columns.every((name, index) => own[index] === name),
  );
  if (!isServed) indexes.push([...columns]);
}

/** A foreign key to the row that a collection's path names, where that row has a table. */
function addParents(
  table: Table,
  tables: readonly Table[],
  entityAt: ReadonlyMap<string, Entity>,
): void {
  const [home] = table.entity.resources;
  const [{ scope } = { scope: [] }] = home.routes.toSorted(
    (left, right) => Number(right.role === 'list') - Number(left.role === 'list'),
  );
  const own = scope.flatMap((parameter) => table.columnFor.get(parameter) ?? []);
  if (own.length > 0) addIndex(table, [...new Set(own)]);
  const last = scope.at(-1);
  const parent = tables.find(({ entity }) => entity === entityAt.get(last?.resource ?? ''));
  const resource = parent?.entity.resources.find(({ id }) => id === last?.resource);
  const named = resource?.routes.find(
    (route) => route.item && route.scope.length === scope.length - 1,
  );
  if (!parent || !named?.item || own.length < scope.length || reaches(parent, table)) return;
  // A GraphQL `issueId` is the id, even where the issue is opened by its slug.
  const isById = last?.noun === '' && parent.key.length === 1;
  const theirs = isById
    ? parent.key
    : [...named.scope, named.item].map((parameter) => parent.columnFor.get(parameter));
  const references = [parent.key, ...parent.addresses].find((names) =>
    names.every((name) => theirs.includes(name)),
  );
  const columns = references?.flatMap((name) => own[theirs.indexOf(name)] ?? []);
  if (!references?.length || !columns || new Set(columns).size < references.length) return;
  // With other homes, the same columns may name a parent of another kind.
  const isShared = [...table.entity.owners].some(({ routes }) =>
    routes.some((route) =>
      route.scope.some(
        (one) => table.columnFor.get(one) === own.at(-1) && one.resource !== last?.resource,
      ),
    ),
  );
  if (isShared || !matchTypes(table, columns, parent, references)) return;
  table.foreignKeys.push({ columns, table: parent, references, onDelete: 'CASCADE' });
  addIndex(table, columns);
}

function matchTypes(
  table: Table,
  columns: readonly string[],
  parent: Table,
  references: readonly string[],
): boolean {
  const typeIn = (own: Table, name: string | undefined): string | undefined =>
    own.columns.find((column) => column.name === name)?.type.replace(/ AS .*/, '');
  return columns.every(
    (name, index) =>
      typeIn(table, name)?.toLowerCase() === typeIn(parent, references[index])?.toLowerCase(),
  );
}

/** A column with the key of each object that has a table of its own, and an index on each such key. */
function addRelations(table: Table, tables: readonly Table[], target: Target): void {
  const { api } = target;
  const { entity, columns } = table;
  for (const field of entity.shape.fields.filter((own) => target.isSelected(entity, own))) {
    const byName = tables.find(
      (other) => caseless(field.key) === `${nounOf(other.model)}id` && other !== table,
    );
    const column = columns.find(({ from }) => from === field.key);
    if (byName && column && !isJson(column.type)) addIndex(table, [column.name]);

    const [type] =
      coreOf(field.shape, api).type.kind === 'object' ? objectTypes(field.shape, api) : [];
    const other = tables.find((own) => own.entity.type === type?.name);
    const id = other?.entity.id?.key;
    const hasOwnId = entity.shape.fields.some(
      ({ key }) => caseless(key) === caseless(`${field.key} ${id}`),
    );
    const name =
      other && id !== undefined && !hasOwnId
        ? fedColumn(table, `${field.key}.${id}`, target)
        : undefined;
    if (other === undefined || name === undefined) continue;
    addIndex(table, [name]);
    // A foreign key needs the other row, which only a whole object brings. One that is required
    // stays in its JSON column, since a row that is created offline would otherwise lack it.
    const isWhole =
      api.protocol === 'openapi' && field.optional && !other.exists && entity.sources.size === 1;
    const isReferring = table.foreignKeys.some((own) => own.columns.includes(name));
    if (!isWhole || isReferring || table.key.includes(name) || reaches(other, table)) continue;
    table.foreignKeys.push({
      columns: [name],
      table: other,
      references: other.key,
      onDelete: 'SET NULL',
    });
    table.related.push(other);
    if (column) columns.splice(columns.indexOf(column), 1);
  }
}
