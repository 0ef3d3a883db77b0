import type { Assignment } from '../../ir/mapping.js';
import type { ConfigPlace } from '../../ir/source.js';
import { assign, type Rule } from '../convert/assign.js';
import { findArgument } from '../convert/find-path.js';
import { Mismatch } from '../convert/mismatch.js';
import { inside } from '../linker.js';
import type { EntrySite } from './entry-site.js';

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
