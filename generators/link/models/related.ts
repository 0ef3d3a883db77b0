import type { ApiIr, Field } from '../../ir/api.js';
import { tableName, type Column } from '../../ir/database.js';
import type { Assignment } from '../../ir/mapping.js';
import { caseless } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import type { LinkedModel, Models } from './models.js';

/** A field that is an object of another stored model, and the column that has that object's key. */
export interface RelatedObject {
  readonly field: string;
  readonly column: Column;
  readonly other: LinkedModel;
}

/** The model's related objects: `owner`, where a column takes `owner.id` or is the foreign key `ownerId`. */
export function relatedObjects(model: LinkedModel, models: Models): RelatedObject[] {
  const [{ api, type }] = model.sources;
  const core = coreOf(type.shape, api).type;
  return (core.kind === 'object' ? core.fields : []).flatMap((field) =>
    models.madeFrom(api, coreOf(field.shape, api).names).flatMap((other) => {
      const column = keyColumn(model, field, other);
      return column ? { field: field.name, column, other } : [];
    }),
  );
}

function pathOf(assignments: readonly Assignment[] | undefined, { key }: Column): string[] {
  const value = assignments?.find((assignment) => assignment.key === key)?.value;
  return value?.kind === 'field' ? value.path.map((step) => step.key) : [];
}

function keyColumn(model: LinkedModel, field: Field, other: LinkedModel): Column | undefined {
  const { table } = other;
  const key = table?.columns.find(({ name }) => name === other.key[0]);
  if (!table || !key || other.key.length > 1) return undefined;
  const keyPath = pathOf(other.assignments, key);
  if (keyPath.length === 0) return undefined;
  return model.table?.columns.find((column) => {
    if (column.type.kind !== key.type.kind || column.wireType !== key.wireType) return false;
    const path = pathOf(model.assignments, column);
    if (path.join('.') === [field.key, ...keyPath].join('.')) return true;
    const isForeignKey = model.table?.foreignKeys.some(
      (own) =>
        own.table === tableName(table) &&
        own.columns.join() === column.name &&
        own.references.join() === key.name,
    );
    return isForeignKey && caseless(path.join()) === caseless(field.name + keyPath.join(''));
  });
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
