import { coreOf } from '../../../ir/shapes.js';
import type { Deletion } from '../../../ir/writes.js';
import { findArgument } from '../../convert/find-path.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside } from '../../linker.js';
import type { EntrySite } from '../entry-site.js';
import { fromArguments } from '../from-arguments.js';
import { rowRef } from './row-ref.js';

export function linkDeletion(site: EntrySite): Deletion | undefined {
  const { options, models, operation, api } = site;
  const { model: name, key } = options.deletes ?? {};
  if (name === undefined || key === undefined) return undefined;
  const at = inside(site.at, 'deletes');
  const model = models.stored(name, inside(at, 'model'));
  const rules = model && rowRef(model, key, inside(at, 'key'), site);
  if (model === undefined || rules === undefined) return undefined;
  const list = rules.find((rule) => {
    const found = findArgument(operation.arguments, rule.options.from?.[0] ?? '', api);
    return !(found instanceof Mismatch) && coreOf(found.field.shape, api).type.kind === 'list';
  });
  const assignments = rules.flatMap((rule) => {
    const target =
      rule === list
        ? { ...rule.target, shape: { kind: 'list', item: rule.target.shape } as const }
        : rule.target;
    return fromArguments({ ...rule, target }, inside(at, 'key'), site) ?? [];
  });
  return { model: model.name, key: assignments, many: list !== undefined };
}
