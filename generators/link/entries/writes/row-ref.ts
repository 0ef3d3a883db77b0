import type { KeyOptions } from '../../../config/write-config.js';
import { coreOf } from '../../../ir/shapes.js';
import type { ConfigPlace } from '../../../ir/source.js';
import type { Deletion } from '../../../ir/writes.js';
import type { Rule } from '../../convert/assign.js';
import { findArgument } from '../../convert/find-path.js';
import { listed } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside, keyOf } from '../../linker.js';
import { findTarget } from '../../models/field-rules.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';
import { fromArguments } from '../from-arguments.js';

/** A rule for each column of a model's key, from the arguments that `key` names. */
export function keyRules(
  model: LinkedModel,
  key: KeyOptions,
  at: ConfigPlace,
  { linker }: EntrySite,
): Rule[] | undefined {
  const pairs = isList(key)
    ? key.map((path, index) => [model.key[index], path])
    : Object.entries(key).map(([column, path]) => [
        findTarget(model.targets, column, keyOf(inside(at, column)), linker)?.name,
        path,
      ]);
  const rules = model.key.flatMap((column) => {
    const path = pairs.find(([name]) => name === column)?.[1];
    const rule = model.rules.find(({ target }) => target.name === column);
    if (rule === undefined || path === undefined) return [];
    const values = rule.options.values && { values: rule.options.values };
    const target = { ...rule.target, shape: coreOf(rule.target.shape, model.sources[0].api).type };
    return { target, isId: true, options: { from: [path], required: true, ...values } };
  });
  if (rules.length === model.key.length && rules.length === pairs.length) return rules;
  const message = `The key of \`${model.name}\` is ${listed(model.key)}.`;
  return linker.error('link/no-key', message, at, 'Give one argument for each of its columns.');
}

export function linkDeletion(site: EntrySite): Deletion | undefined {
  const { options, models, operation, api } = site;
  if (options.deletes === undefined) return undefined;
  const at = inside(site.at, 'deletes');
  const model = models.stored(options.deletes.model, inside(at, 'model'));
  const rules = model && keyRules(model, options.deletes.key, inside(at, 'key'), site);
  if (model === undefined || rules === undefined) return undefined;
  const found = findArgument(operation.arguments, rules[0]?.options.from?.[0] ?? '', api);
  const many =
    rules.length === 1 &&
    !(found instanceof Mismatch) &&
    coreOf(found.field.shape, api).type.kind === 'list';
  const key = rules.flatMap((rule) => {
    const target = many
      ? { ...rule.target, shape: { kind: 'list', item: rule.target.shape } as const }
      : rule.target;
    return fromArguments({ ...rule, target }, inside(at, 'key'), site) ?? [];
  });
  return { model: model.name, key, many };
}

function isList(key: KeyOptions): key is readonly string[] {
  return Array.isArray(key);
}
