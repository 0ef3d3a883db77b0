import type { Assignment } from '../../../ir/mapping.js';
import { coreOf } from '../../../ir/shapes.js';
import type { Optimistic } from '../../../ir/writes.js';
import type { Rule } from '../../convert/assign.js';
import { findArgument, findPath, mayBeNullish } from '../../convert/find-path.js';
import { listed } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside } from '../../linker.js';
import { fieldRules, findTarget } from '../../models/field-rules.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';
import { pathsOf } from '../fit-selection.js';
import { fromArguments, parentFromArguments, tryArguments } from '../from-arguments.js';
import { keyRules } from './row-ref.js';

/** How a queued write changes its row before it is sent. `inResult` are the result's models. */
export function linkOptimistic(
  site: EntrySite,
  inResult: ReadonlySet<LinkedModel>,
): Optimistic | undefined {
  const {
    options: { optimistic: options },
    models,
    operation,
    api,
    linker,
  } = site;
  if (options === undefined) return undefined;
  const at = inside(site.at, 'optimistic');
  const model = models.stored(options.model, inside(at, 'model'));
  if (model === undefined) return undefined;
  const holder =
    options.values === undefined
      ? undefined
      : findArgument(operation.arguments, options.values, api);
  if (holder instanceof Mismatch) {
    return linker.mismatch(
      holder,
      `\`${operation.name}\` has no such argument`,
      inside(at, 'values'),
    );
  }
  const given = (options.given ?? []).flatMap(
    (name) => findTarget(model.targets, name, inside(at, 'given'), linker)?.key ?? [],
  );
  const isCreate = options.key === undefined;
  const key =
    options.key === undefined ? [] : keyRules(model, options.key, inside(at, 'key'), site);
  if (key === undefined) return undefined;
  const values = key.flatMap((rule) => fromArguments(rule, inside(at, 'key'), site) ?? []);
  const prefix = holder?.steps.map((step) => `${step.key}.`).join('') ?? '';

  for (const rule of fieldRules(model.targets, options.fields, inside(at, 'fields'), linker)) {
    const { target } = rule;
    if (
      given.includes(target.key) ||
      rule.options.local ||
      (!isCreate && model.key.includes(target.name))
    )
      continue;
    // If the caller omits an argument, its column keeps the value that it has.
    const lenient = { ...rule, target: { ...target, optional: true } };
    const found = rule.at ? lenient : matchArgument(lenient, model, prefix, isCreate, site);
    const assignment = found && fromArguments(found, rule.at ?? at, site);
    const parent =
      isCreate && model.parents.has(target.key) ? parentFromArguments(rule, site) : undefined;
    if (assignment !== undefined) values.push(skippingAbsent(assignment));
    else if (parent !== undefined) values.push(parent);
  }
  const optimistic = {
    model: model.name,
    values,
    given,
    creates: isCreate,
    returned: inResult.has(model),
  };
  const fed = [...values.map((assignment) => assignment.key), ...given];
  if (isCreate) return asCreate(optimistic, model, fed, site);
  if (fed.length > key.length) return optimistic;
  const message = `No argument of \`${operation.name}\` matches a column of \`${model.name}\`.`;
  return linker.error(
    'link/no-source',
    message,
    at,
    'Name the argument that holds them in `values`, or each in `fields`.',
  );
}

/**
 * Finds the argument for a column: at the path that the model's mapper reads, or else by the
 * column's name. A create also tries the top-level arguments.
 */
function matchArgument(
  rule: Rule,
  model: LinkedModel,
  prefix: string,
  isCreate: boolean,
  site: EntrySite,
): Rule | undefined {
  const own = model.rules.find(({ target }) => target.key === rule.target.key)?.options;
  if (own === undefined) return undefined;
  if (own.value !== undefined) return isCreate ? { ...rule, options: own } : undefined;
  const { fallback, values, map } = own;
  const candidates: Rule['options'][] = [
    ...(own.from ? [{ from: own.from.map((path) => prefix + path), fallback, values, map }] : []),
    ...(map ? [] : [{ from: [prefix + rule.target.name], fallback, values }]),
    ...(isCreate && !map && !model.key.includes(rule.target.name)
      ? [{ from: [rule.target.name] }]
      : []),
  ];
  const find = prefix === '' || isCreate ? findArgument : findPath;
  const isThere = (options: Rule['options']): boolean =>
    (options.from ?? []).every((path) => {
      const found = find(site.operation.arguments, path, site.api);
      return !(found instanceof Mismatch && found.isAbsence);
    });
  const options = candidates.find(isThere);
  if (options === undefined) return undefined;
  // Try without `values` too: an input may use the table's enum values even if the result does not.
  const plain = { ...rule, options: { from: options.from } };
  return tryArguments({ ...rule, options }, site) instanceof Mismatch
    ? plain
    : { ...rule, options };
}

function mayGiveNothing({ value }: Assignment): boolean {
  return value.kind === 'field' && !value.otherwise && mayBeNullish(value.path);
}

function skippingAbsent(assignment: Assignment): Assignment {
  const mayBeAbsent = pathsOf(assignment).some((path) => path.some((step) => step.optional));
  return mayBeAbsent ? { omitted: 'absent', ...assignment } : assignment;
}

function asCreate(
  optimistic: Optimistic,
  model: LinkedModel,
  fed: readonly string[],
  { linker, operation, api, at: entryAt }: EntrySite,
): Optimistic | undefined {
  const at = inside(entryAt, 'optimistic');
  const columns = model.table?.columns.filter((column) => !fed.includes(column.key)) ?? [];
  const [unfed, ...moreOpen] = columns.filter((column) => model.key.includes(column.name));
  // A key that the caller may omit also needs a temporary value.
  const open =
    unfed ??
    model.table?.columns.find(
      ({ name, key }) =>
        model.key.includes(name) &&
        optimistic.values.some((own) => own.key === key && mayGiveNothing(own)),
    );
  const lacking = columns.filter(
    (column) =>
      column !== open &&
      !column.generated &&
      (moreOpen.includes(column) || (!column.nullable && !column.hasDefault)),
  );
  if (lacking.length > 0) {
    const message = `A new \`${model.name}\` needs ${listed(lacking.map(({ name }) => name))}, which the arguments of \`${operation.name}\` do not have.`;
    const hint =
      'Give each a source in `optimistic.fields`, or list it in `optimistic.given` for the caller to pass. To change an existing row, name its `key`.';
    return linker.error(
      'link/no-source',
      message,
      at,
      hint,
      lacking.map((column) => ({ message: 'The column.', at: column.at })),
    );
  }
  if (open === undefined) return optimistic;
  const shape = model.targets.fields.find(({ name }) => name === open.name)?.shape;
  const kind = shape && coreOf(shape, api).type.kind;
  if (kind !== 'string' && kind !== 'number' && kind !== 'bigint') {
    const message = `\`${open.name}\` cannot hold a temporary key, which is text or an integer.`;
    return linker.error('link/no-key', message, at, undefined, [
      { message: 'The column.', at: open.at },
    ]);
  }
  if (optimistic.returned || linker.failed) return { ...optimistic, temporaryKey: kind };
  const message = `\`${operation.name}\` does not return the new \`${model.name}\`, so its key would never be known.`;
  return linker.error(
    'link/no-key',
    message,
    at,
    'Select it in the result, or give the key a source in `optimistic.fields`.',
  );
}
