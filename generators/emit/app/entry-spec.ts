import type { Entry, Model, ReadEntry } from '../../ir/app.js';
import {
  call,
  literal,
  nothing,
  property,
  runtimeValue,
  tallObject,
  type Code,
} from '../printer/index.js';
import { readKeys } from './read-spec.js';
import { fromArguments, given } from './spec-parts.js';
import { optional, type TreePrinter } from './tree-printer.js';
import { writeKeys } from './write-spec.js';

/** The data from which the runtime serves one entry. `stream` prints the trees of its `live`. */
export function entrySpec(
  repository: string,
  entry: Entry,
  trees: TreePrinter,
  models: ReadonlyMap<string, Model>,
  stream?: TreePrinter,
): Code {
  return tallObject([
    ...nameKeys(repository, entry),
    ...(entry.kind === 'read'
      ? [
          ...readKeys(entry, trees, models),
          optional('live', stream && live(repository, entry, stream)),
        ]
      : [...writeKeys(entry, models), given('joins', entry.joins)]),
    parentKey(entry),
    optional('arguments', trees.plan(entry.arguments)),
    optional('result', trees.plan(entry.result)),
  ]);
}

function nameKeys(repository: string, { name, api, method }: Entry): Code[] {
  return [
    property('name', literal(`${repository}.${name}`)),
    property('api', literal(api)),
    property('method', literal(method)),
  ];
}

function parentKey(entry: Entry): Code {
  return entry.parent.length > 0 ? property('parent', fromArguments(entry, entry.parent)) : nothing;
}

function live(repository: string, entry: ReadEntry, trees: TreePrinter): Code | undefined {
  if (entry.live === undefined) return undefined;
  const { stream, takes, hasEventIds, refreshes } = entry.live;
  const spec = tallObject([
    ...nameKeys(repository, stream),
    given('takes', takes),
    given('hasEventIds', hasEventIds || undefined),
    given('refreshes', refreshes || undefined),
    parentKey(stream),
    optional('result', trees.plan(stream.result)),
  ]);
  return call(runtimeValue('liveUpdates'), spec);
}
