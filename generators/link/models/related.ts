import type { ApiIr, Field } from '../../ir/api.js';
import { tableName, type Column } from '../../ir/database.js';
import { caseless } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import type { LinkedModel, Models } from './models.js';

/** A field that is an object of another stored model, and the columns that name that object's row. */
export interface RelatedObject {
  readonly field: string;
  readonly other: LinkedModel;
  readonly columns: readonly string[];
  /** The other model's key, or the address that a foreign key refers to. */
  readonly references: readonly string[];
}

const known = new WeakMap<LinkedModel, readonly RelatedObject[]>();

/** The model's related objects: `owner`, where a column takes `owner.id` or is the foreign key `ownerId`. */
export function relatedObjects(model: LinkedModel, models: Models): readonly RelatedObject[] {
  const related = known.get(model) ?? findRelatedObjects(model, models);
  known.set(model, related);
  return related;
}

function findRelatedObjects(model: LinkedModel, models: Models): RelatedObject[] {
  const [{ api, type }] = model.sources;
  const core = coreOf(type.shape, api).type;
  return (core.kind === 'object' ? core.fields : []).flatMap((field) =>
    models.madeFrom(api, coreOf(field.shape, api).names).flatMap((other) => {
      const link = byOwnPaths(model, field, other) ?? byForeignKey(model, field, other);
      return link ? { field: field.name, other, ...link } : [];
    }),
  );
}

type Link = Pick<RelatedObject, 'columns' | 'references'>;

/** The columns that are fed by the field's key. */
function byOwnPaths(model: LinkedModel, field: Field, other: LinkedModel): Link | undefined {
  const columns = other.key.flatMap((reference) => {
    const path = pathOf(other, reference);
    if (path.length === 0) return [];
    const wanted = [field.key, ...path].join('.');
    const isFed = ({ name }: Column): boolean =>
      pathOf(model, name).join('.') === wanted && areAlike(model, name, other, reference);
    return model.table?.columns.find(isFed)?.name ?? [];
  });
  const isWhole = columns.length > 0 && columns.length === other.key.length;
  return isWhole ? { columns, references: other.key } : undefined;
}

/** The foreign key that is named for the field. Its other columns, such as a tenant's, may be shared. */
function byForeignKey(model: LinkedModel, field: Field, other: LinkedModel): Link | undefined {
  const found = model.table?.foreignKeys.find(({ table, columns, references }) => {
    const pairs = columns.map((column, at) => [column, references[at] ?? ''] as const);
    const isNamed = ([column, reference]: readonly [string, string]): boolean =>
      caseless(pathOf(model, column).join('')) ===
      caseless(field.name + pathOf(other, reference).join(''));
    return (
      other.table !== undefined &&
      table === tableName(other.table) &&
      pairs.every(([column, reference]) => areAlike(model, column, other, reference)) &&
      pairs.some((pair) => pathOf(other, pair[1]).length > 0 && isNamed(pair))
    );
  });
  return found && { columns: found.columns, references: found.references };
}

function columnOf({ table }: LinkedModel, name: string): Column | undefined {
  return table?.columns.find((column) => column.name === name);
}

/** The path of the field that feeds a column. Empty if anything else does. */
function pathOf(model: LinkedModel, name: string): string[] {
  const key = columnOf(model, name)?.key;
  const value = model.assignments?.find((assignment) => assignment.key === key)?.value;
  return value?.kind === 'field' ? value.path.map((step) => step.key) : [];
}

function areAlike(
  model: LinkedModel,
  name: string,
  other: LinkedModel,
  reference: string,
): boolean {
  const [own, theirs] = [columnOf(model, name), columnOf(other, reference)];
  return (
    !!own && !!theirs && own.type.kind === theirs.type.kind && own.wireType === theirs.wireType
  );
}

/** How many of a model's fields in the schema are, or are lists of, objects of another model. */
export function countFieldsOf(
  model: LinkedModel,
  other: LinkedModel,
  api: ApiIr,
  models: Models,
): number {
  const names = new Set<string>();
  for (const source of model.sources.filter((own) => own.api === api)) {
    const { type } = coreOf(source.type.shape, api);
    for (const field of type.kind === 'object' ? type.fields : []) {
      const core = coreOf(field.shape, api);
      const item = core.type.kind === 'list' ? coreOf(core.type.item, api) : core;
      if (models.madeFrom(api, item.names).includes(other)) names.add(field.name);
    }
  }
  return names.size;
}
