import type { ModelOptions } from '../../config/model-config.js';
import type { ApiIr, Shape } from '../../ir/api.js';

/** Such as `listNotes().items`: an operation, and the fields that lead to an object in its result. */
const PLACE = /^(.+)\(\)((?:\.[^.]+)*)$/;

/**
 * Makes a type of each unnamed object that a model's `from` points at, so that it is recognised as
 * any other type is. A place that does not exist is left for the model to report.
 */
export function withInlineTypes(api: ApiIr, models: Readonly<Record<string, ModelOptions>>): ApiIr {
  const places = Object.values(models)
    .flatMap(({ from }) => from)
    .filter((reference) => reference.startsWith(`${api.name}.`) && PLACE.test(reference))
    .map((reference) => reference.slice(api.name.length + 1));
  if (places.length === 0) return api;
  const types = new Map(api.types.map((type) => [type.name, type]));
  const operations = [...api.operations];

  for (const name of new Set(places)) {
    const [, wanted, dotted = ''] = PLACE.exec(name) ?? [];
    const index = operations.findIndex((own) => own.name === wanted || own.method === wanted);
    const operation = operations[index];
    if (operation === undefined) continue;
    const mark = (shape: Shape, path: readonly string[], entered: readonly string[]): Shape => {
      switch (shape.kind) {
        case 'nullable':
          return { ...shape, inner: mark(shape.inner, path, entered) };
        case 'list':
          return { ...shape, item: mark(shape.item, path, entered) };
        case 'union':
          return { ...shape, members: shape.members.map((own) => mark(own, path, entered)) };
        case 'ref': {
          const type = entered.includes(shape.name) ? undefined : types.get(shape.name);
          if (type && (path.length > 0 || type.shape.kind !== 'object'))
            types.set(type.name, {
              ...type,
              shape: mark(type.shape, path, [...entered, type.name]),
            });
          return shape;
        }
        case 'object': {
          if (path.length > 0) {
            const fields = shape.fields.map((field) =>
              field.key === path[0]
                ? { ...field, shape: mark(field.shape, path.slice(1), []) }
                : field,
            );
            return { ...shape, fields };
          }
          const named = { ...shape, typeName: name };
          if (!types.has(name)) types.set(name, { name, shape: named, at: operation.at });
          return named;
        }
        default:
          return shape;
      }
    };
    operations[index] = {
      ...operation,
      result: mark(operation.result, dotted.split('.').slice(1), []),
    };
  }
  return { ...api, types: [...types.values()], operations };
}
