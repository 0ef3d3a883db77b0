import type { OptimisticOptions } from '../../../config/write-config.js';
import type { ApiIr, ObjectShape, Shape } from '../../../ir/api.js';
import { coreOf } from '../../../ir/shapes.js';
import { findArgument } from '../../convert/find-path.js';
import { Mismatch } from '../../convert/mismatch.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';

/** Kinds of column that hold one plain value, so that a list can only mean a row for each item. */
const SINGLE = ['string', 'number', 'bigint', 'enum', 'branded', 'date', 'boolean'];

/**
 * Where a change reads a list as if it were one item, it makes a row for each. Gives that list's
 * path, and the site with an item in the list's place.
 */
export function forEachItem<
  Site extends EntrySite & { readonly change: OptimisticOptions; readonly model: LinkedModel },
>(site: Site): { site: Site; each?: readonly string[] } {
  const { change, model, operation, api } = site;
  const fieldPaths = Object.entries(change.fields).flatMap(([column, { from = [], map }]) => {
    const [target] = model.targets.fields.filter(
      ({ name, key }) => name === column || key === column,
    );
    return !map && target && SINGLE.includes(coreOf(target.shape, api).type.kind) ? from : [];
  });
  for (const path of [change.values ?? [], Object.values(change.key ?? []), fieldPaths].flat()) {
    const names = path.split('.');
    for (let length = 1; length <= names.length; length++) {
      const found = findArgument(operation.arguments, names.slice(0, length).join('.'), api);
      if (found instanceof Mismatch || coreOf(found.field.shape, api).type.kind !== 'list')
        continue;
      const each = found.steps.map(({ key }) => key);
      const withItem = itemAt(operation.arguments, each, api) as ObjectShape;
      return { site: { ...site, operation: { ...operation, arguments: withItem } }, each };
    }
  }
  return { site };
}

/** There is no row unless the list is there, so nothing on the way to the item is optional. */
function itemAt(shape: Shape, [key, ...rest]: readonly string[], api: ApiIr): Shape {
  const { type } = coreOf(shape, api);
  if (key === undefined) return type.kind === 'list' ? coreOf(type.item, api).type : type;
  if (type.kind !== 'object') return type;
  const fields = type.fields.map((field) =>
    field.key === key
      ? { ...field, optional: false, shape: itemAt(field.shape, rest, api) }
      : field,
  );
  return { ...type, fields };
}
