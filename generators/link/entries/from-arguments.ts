import { warningAt } from '../../diagnostics/diagnostic.js';
import type { Assignment } from '../../ir/mapping.js';
import type { ConfigPlace } from '../../ir/source.js';
import { assign, type Rule } from '../convert/assign.js';
import { findArgument, findPath, mayBeNullish } from '../convert/find-path.js';
import { listed } from '../convert/link-type.js';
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
  if (!(result instanceof Mismatch)) {
    warnOfRivals(rule, at, site);
    return result;
  }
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
  const asArgument = {
    ...rule,
    isId: true,
    options: {
      from: [
        path ??
          (rule.options.parent === true && site.api.protocol === 'openapi' ? `path.${name}` : name),
      ],
      required: true,
    },
  };
  if (given !== undefined) return fromArguments(asArgument, inside(site.at, 'parent', given), site);
  if (rule.options.parent === true && !isScopeArgument(name, site)) return undefined;
  const result = tryArguments(asArgument, site);
  if (result instanceof Mismatch) return undefined;
  warnOfRivals(asArgument, site.at, site);
  return result;
}

/** A filter or a body's field of the same name does not say whose rows the result has. */
function isScopeArgument(name: string, { operation, api }: EntrySite): boolean {
  const found = findPath(
    operation.arguments,
    api.protocol === 'openapi' ? `path.${name}` : name,
    api,
  );
  return !(found instanceof Mismatch) && !mayBeNullish(found.steps);
}

/** A bare name that several of a route's groups have is taken from the first, as it always was. */
function warnOfRivals(
  { options, target }: Rule,
  at: ConfigPlace,
  { operation, api, linker }: EntrySite,
): void {
  const has = (path: string): boolean =>
    !(findPath(operation.arguments, path, api) instanceof Mismatch);
  for (const name of api.protocol === 'openapi' ? (options.from ?? []) : []) {
    const [first, ...others] = ['path', 'query', 'body']
      .map((group) => `${group}.${name}`)
      .filter(has);
    if (others.length === 0 || has(name)) continue;
    const message = `\`${target.name}\` takes \`${first}\`, but \`${operation.name}\` also has ${listed(others)}.`;
    linker.report(
      warningAt('link/ambiguous-argument', message, at, `Write it in full, as \`'${first}'\`.`),
    );
  }
}
