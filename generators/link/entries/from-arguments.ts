import type { KeyOptions } from '../../config/entry-config.js';
import type { Deletion } from '../../ir/app.js';
import type { Assignment } from '../../ir/mapping.js';
import type { ConfigPlace } from '../../ir/source.js';
import { coreOf } from '../../ir/shapes.js';
import { assign, type Rule } from '../convert/assign.js';
import type { EntrySite } from './entry-site.js';
import { findTarget } from '../models/field-rules.js';
import { findArgument } from '../convert/find-path.js';
import { listed } from '../convert/link-type.js';
import { inside, keyOf } from '../linker.js';
import { Mismatch } from '../convert/mismatch.js';
import type { LinkedModel } from '../models/models.js';

export function tryArguments(
  rule: Rule,
  { operation, models, api }: EntrySite,
): Assignment | Mismatch {
  return assign(rule, operation.arguments, models.scope(api), findArgument);
}

/** Feeds a target from the operation's arguments, or reports why it cannot. */
export function fromArguments(
  rule: Rule,
  at: ConfigPlace,
  site: EntrySite,
): Assignment | undefined {
  const result = tryArguments(rule, site);
  if (!(result instanceof Mismatch)) return result;
  const { operation, linker } = site;
  const lead = `The arguments of \`${operation.name}\` cannot feed \`${rule.target.name}\``;
  return linker.mismatch(result, lead, at, [{ message: 'The operation.', at: operation.at }]);
}

/**
 * A `parent` column's value from the argument that `parent` names, or from one of the same name.
 */
export function parentFromArguments(rule: Rule, site: EntrySite): Assignment | undefined {
  const { name, key } = rule.target;
  const [given, path] =
    Object.entries(site.options.parent).find(([column]) => column === key || column === name) ?? [];
  const asArgument = { ...rule, isId: true, options: { from: [path ?? name], required: true } };
  if (given !== undefined) return fromArguments(asArgument, inside(site.at, 'parent', given), site);
  const result = tryArguments(asArgument, site);
  return result instanceof Mismatch ? undefined : result;
}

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
