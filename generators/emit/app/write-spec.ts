import type { Model, WriteEntry } from '../../ir/app.js';
import type { Assignment } from '../../ir/mapping.js';
import type { Optimistic } from '../../ir/writes.js';
import { code, type Code } from '../printer/code.js';
import { runtimeType } from '../printer/names.js';
import { array, data, object, property } from '../printer/syntax.js';
import { local } from './local.js';
import { mappingCode, readsSource } from './mapping-code.js';
import { apiType } from './paths.js';
import { fromArguments, given, rowsOf } from './spec-parts.js';
import { optional } from './tree-printer.js';

export function writeKeys(entry: WriteEntry, models: ReadonlyMap<string, Model>): Code[] {
  const { invalidates, deletes, optimistic, endpoint, accepts, refusedWhen } = entry;
  const changes = optimistic.map((change, index) => changeSpec(entry, change, index === 0, models));
  return [
    given('endpoint', endpoint),
    given('accepts', accepts),
    given('refusedWhen', refusedWhen),
    given('invalidates', invalidates.length > 0 ? invalidates : undefined),
    optional(
      'deletes',
      deletes &&
        object([
          ...rowsOf(deletes.model, models),
          property('key', fromArguments(entry, deletes.key)),
          given('many', deletes.many || undefined),
        ]),
    ),
    optional('optimistic', changes.length > 1 ? array(changes) : changes[0]),
  ];
}

function changeSpec(
  entry: WriteEntry,
  change: Optimistic,
  isFirst: boolean,
  models: ReadonlyMap<string, Model>,
): Code {
  const { model, values, address, each } = change;
  const mapper = (assignments: readonly Assignment[]): Code => {
    if (each === undefined || !readsSource(assignments)) return fromArguments(entry, assignments);
    const type = code`${runtimeType('WithItem')}<${apiType(entry.api, entry.argumentsType)}, ${data(each)}>`;
    return code`(${local('args')}: ${type}) => (${mappingCode(assignments, code`args`)})`;
  };
  const sources = values.flatMap(({ key, value }) =>
    value.kind === 'field' && !models.get(model)?.key.includes(key)
      ? [[key, value.path.map((step) => step.key)] as const]
      : [],
  );
  return object([
    ...rowsOf(model, models),
    optional('address', address && mapper(address)),
    property('values', mapper(values)),
    given(
      'sources',
      isFirst && !each && sources.length > 0 ? Object.fromEntries(sources) : undefined,
    ),
    given('each', each),
    given('parents', change.parents),
    given('creates', change.creates || undefined),
    given('returned', change.returned || undefined),
    given('temporaryKey', change.temporaryKey),
    given('temporary', change.temporary),
    given('result', change.result),
  ]);
}
