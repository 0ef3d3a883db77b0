import type { ApiIr, ObjectShape, Shape } from '../../ir/api.js';
import type { TreeField } from '../../ir/app.js';
import type { Assignment } from '../../ir/mapping.js';
import { coreOf } from '../../ir/shapes.js';
import { TypeGraph } from '../../ir/type-graph.js';
import type { LinkedModel } from '../models/models.js';
import type { TreeBuilder } from './tree-builder.js';

const tests = new WeakMap<ApiIr, (shape: Shape) => boolean>();

/** Whether a value may hold something that JSON does not give back as it was, such as a `Date`. */
function changesInJson(shape: Shape, api: ApiIr): boolean {
  const test =
    tests.get(api) ??
    new TypeGraph(api.types).holding(({ kind }) =>
      ['date', 'bigint', 'binary', 'custom'].includes(kind),
    );
  tests.set(api, test);
  return test(shape);
}

/** For a model with `typedJson`: the JSON columns that hold a whole field, with that field's type. */
export function typedJsonColumns(
  model: LinkedModel,
  selection: ObjectShape,
  assignments: readonly Assignment[],
  plain: TreeBuilder,
  api: ApiIr,
): TreeField[] {
  if (!model.options.typedJson) return [];
  return assignments.flatMap(({ key, value }) => {
    if (
      value.kind !== 'field' ||
      value.conversion.kind !== 'toJson' ||
      value.path.length > 1 ||
      value.otherwise
    )
      return [];
    const field = selection.fields.find((own) => own.key === value.path[0]?.key);
    const column = model.table?.columns.find((own) => own.key === key);
    if (!field || !column || changesInJson(field.shape, api)) return [];
    const addsNull = column.nullable && !coreOf(field.shape, api).nullable;
    const tree = plain.asPlain(addsNull ? { kind: 'nullable', inner: field.shape } : field.shape);
    return { key, tree, optional: false };
  });
}
