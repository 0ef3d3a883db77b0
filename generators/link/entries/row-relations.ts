import type { Field, ObjectShape } from '../../ir/api.js';
import type { ModelTree, Tree, TreeField } from '../../ir/app.js';
import { tableName } from '../../ir/database.js';
import type { LinkedModel } from '../models/models.js';
import { countFieldsOf, relatedObjects } from '../models/related.js';
import type { EntrySite } from './entry-site.js';
import type { TreeBuilder } from './tree-builder.js';

/** What the rows inside one selected object have to do with the object's own row. */
export interface Selected {
  readonly model: LinkedModel;
  readonly selection: ObjectShape;
  readonly builder: TreeBuilder;
  readonly site: EntrySite;
}

/** Of `fields`, those that are the row to which its columns refer. */
export function findRelated(
  { model, selection, builder, site }: Selected,
  fields: readonly TreeField[],
): NonNullable<ModelTree['related']> {
  const entries = relatedObjects(model, site.models).flatMap(
    ({ field, other, columns, references }) =>
      fields.flatMap(({ key, tree }) => {
        const isField = plainField(selection, key)?.name === field;
        const isOther = isField && builder.modelOf(tree) === other.name;
        return isOther && other.table
          ? [[key, [tableName(other.table), columns, references]] as const]
          : [];
      }),
  );
  return Object.fromEntries(entries);
}

/**
 * Of `fields`, the lists that have every row which joins the object to an item. Such a row's key
 * has the object's key in it, and no other field or model can bring one.
 */
export function findJoinRows(
  { model, selection, builder, site: { api, models } }: Selected,
  fields: readonly TreeField[],
): NonNullable<ModelTree['joinRows']> {
  return fields.flatMap(({ key, tree }) => {
    const list = builder.unwrapped(tree);
    const item = list.kind === 'list' ? itemModel(list.item) : undefined;
    if (!item?.table || !model.table || !plainField(selection, key)) return [];
    const parents = [...item.parents].filter(([, [name]]) => name === model.name);
    const [ownKey, itemKey] = [keyProperties(model), keyProperties(item)];
    const isJoin =
      ownKey.every((own) => parents.some(([, [, property]]) => property === own)) &&
      parents.every(([property]) => itemKey.includes(property)) &&
      countFieldsOf(model, item, api, models) === 1 &&
      [...models.all.values()].every((other) => other === item || other.table !== item.table);
    const columns = Object.fromEntries(parents.map(([property, [, own]]) => [property, own]));
    return isJoin ? [[key, tableName(item.table), columns] as const] : [];
  });

  function itemModel(tree: Tree): LinkedModel | undefined {
    return models.all.get(builder.modelOf(tree) ?? '');
  }
}

/** A field that is asked without arguments. With them it may be filtered, or cut short. */
function plainField({ fields }: ObjectShape, key: string): Field | undefined {
  return fields.find((field) => field.key === key && field.arguments === undefined);
}

function keyProperties({ key, targets }: LinkedModel): string[] {
  return targets.fields.filter(({ name }) => key.includes(name)).map((field) => field.key);
}
