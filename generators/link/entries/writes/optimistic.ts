import type { OptimisticOptions } from '../../../config/write-config.js';
import { tableName } from '../../../ir/database.js';
import type { ConfigPlace } from '../../../ir/source.js';
import type { Optimistic } from '../../../ir/writes.js';
import { findArgument } from '../../convert/find-path.js';
import type { LinkField } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import { inside, keyOf } from '../../linker.js';
import { fieldRules, findTarget } from '../../models/field-rules.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';
import { fromArguments } from '../from-arguments.js';
import { asCreate } from './create.js';
import { forEachItem } from './each-item.js';
import { argumentFor } from './match-argument.js';
import { rowRef } from './row-ref.js';

/** One of an entry's `optimistic` changes, with what linking it needs. */
export interface ChangeSite extends EntrySite {
  readonly change: OptimisticOptions;
  /** The change's place in the config. */
  readonly changeAt: ConfigPlace;
  readonly model: LinkedModel;
}

/**
 * How a queued write changes one row before it is sent, or a row for each item of a list.
 * `earlier` are the models of its changes before this one, and `inResult` those of its result.
 */
export function linkOptimistic(
  whole: ChangeSite,
  earlier: readonly LinkedModel[],
  inResult: ReadonlySet<LinkedModel>,
): Optimistic | undefined {
  const { site, each } = forEachItem(whole);
  const { change, changeAt: at, model, operation, api, linker } = site;
  const holder =
    change.values === undefined ? undefined : findArgument(operation.arguments, change.values, api);
  if (holder instanceof Mismatch)
    return linker.mismatch(
      holder,
      `\`${operation.name}\` has no such argument`,
      inside(at, 'values'),
    );
  const given = (change.given ?? []).flatMap(
    (name) => findTarget(model.targets, name, inside(at, 'given'), linker)?.key ?? [],
  );
  if (given.length > 0 && earlier.length > 0) {
    const message = 'The caller gives values only to the first row that a write changes.';
    return linker.error(
      'link/invalid-option',
      message,
      keyOf(inside(at, 'given')),
      'Put this change first, or use `fields`.',
    );
  }
  const isCreate = change.key === undefined;
  const ref = change.key === undefined ? [] : rowRef(model, change.key, inside(at, 'key'), site);
  if (ref === undefined) return undefined;
  const naming = ref.flatMap((rule) => fromArguments(rule, inside(at, 'key'), site) ?? []);
  const isByKey =
    ref.every(({ target }) => model.key.includes(target.name)) && ref.length === model.key.length;
  const values = isByKey ? [...naming] : [];
  const prefix = holder?.steps.map((step) => `${step.key}.`).join('') ?? '';
  const parents: Record<string, readonly [string, string]> = {};

  for (const rule of fieldRules(model.targets, change.fields, inside(at, 'fields'), linker)) {
    const { target } = rule;
    if (
      given.includes(target.key) ||
      rule.options.local ||
      (!isCreate && model.key.includes(target.name))
    )
      continue;
    const parent = isCreate && !rule.at ? earlierParent(model, target, earlier) : undefined;
    if (parent) {
      parents[target.key] = parent;
      continue;
    }
    const assignment = argumentFor(rule, prefix, site);
    if (assignment !== undefined) values.push(assignment);
  }
  const optimistic: Optimistic = {
    model: model.name,
    values,
    given,
    creates: isCreate,
    returned: inResult.has(model),
    ...(!isCreate && !isByKey && { address: naming }),
    ...(each && { each }),
    ...(Object.keys(parents).length > 0 && { parents }),
  };
  const fed = [...values.map((assignment) => assignment.key), ...given, ...Object.keys(parents)];
  if (isCreate) return asCreate(optimistic, fed, site);
  if (fed.length > (isByKey ? ref.length : 0)) return optimistic;
  const message = `No argument of \`${operation.name}\` matches a column of \`${model.name}\`.`;
  return linker.error(
    'link/no-source',
    message,
    at,
    'Name the argument that holds them in `values`, or each in `fields`.',
  );
}

/** The model and property of an earlier row of the same write, if this column refers to it. */
function earlierParent(
  model: LinkedModel,
  { name, key }: LinkField,
  earlier: readonly LinkedModel[],
): readonly [string, string] | undefined {
  const declared = model.parents.get(key);
  if (declared && earlier.some((other) => other.name === declared[0])) return declared;
  for (const { table, columns, references } of model.table?.foreignKeys ?? []) {
    const parent = earlier.find(
      (other) => other !== model && other.table && tableName(other.table) === table,
    );
    const referred = parent?.table?.columns.find(
      (column) => column.name === references[columns.indexOf(name)],
    );
    if (parent && referred) return [parent.name, referred.key];
  }
  return undefined;
}
