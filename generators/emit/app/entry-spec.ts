import type { Entry, Model, ReadEntry, WriteEntry } from '../../ir/app.js';
import type { Assignment } from '../../ir/mapping.js';
import { tableName } from '../../ir/database.js';
import {
  call,
  code,
  data,
  literal,
  member,
  nothing,
  object,
  parentheses,
  property,
  tallObject,
  type Code,
} from '../printer/index.js';
import { local } from './local.js';
import { mappingCode, readsSource } from './mapping-code.js';
import { apiType, databaseType } from './paths.js';
import { optional, type TreePrinter } from './tree-printer.js';

/** The data from which the runtime serves one entry. */
export function entrySpec(
  repository: string,
  entry: Entry,
  trees: TreePrinter,
  models: ReadonlyMap<string, Model>,
): Code {
  return tallObject([
    property('name', literal(`${repository}.${entry.name}`)),
    property('api', literal(entry.api)),
    property('method', literal(entry.method)),
    ...(entry.kind === 'read' ? readKeys(entry, models) : writeKeys(entry, models)),
    entry.parent.length > 0 ? property('parent', fromArguments(entry, entry.parent)) : nothing,
    optional('arguments', trees.plan(entry.arguments)),
    optional('result', trees.plan(entry.result)),
  ]);
}

function given(key: string, value: unknown): Code {
  return value === undefined ? nothing : property(key, data(value));
}

function argumentsParameter(
  { api, argumentsType }: Entry,
  assignments: readonly Assignment[],
): Code {
  return readsSource(assignments)
    ? code`${local('args')}: ${apiType(api, argumentsType)}`
    : nothing;
}

function fromArguments(entry: Entry, assignments: readonly Assignment[]): Code {
  return code`(${argumentsParameter(entry, assignments)}) => (${mappingCode(assignments, code`args`)})`;
}

function readKeys(entry: ReadEntry, models: ReadonlyMap<string, Model>): Code[] {
  const { api, operation, version, policy, maxAge, paging, query, prunes } = entry;
  const keys = [
    given('operation', `${api}.${operation}`),
    given('version', version),
    given('policy', policy),
    given('maxAge', maxAge),
    given('paging', paging),
    optional(
      'prunes',
      prunes &&
        object([
          ...rowsOf(prunes.model, models),
          property('where', fromArguments(entry, prunes.where)),
        ]),
    ),
  ];
  if (query === undefined) return keys;
  const parameters = parentheses([
    code`${local('db')}: ${databaseType()}`,
    argumentsParameter(entry, query.parameters ?? []),
  ]);
  const read = call(
    member(member(code`db`, query.file), query.method),
    query.parameters ? mappingCode(query.parameters, code`args`) : nothing,
  );
  return [
    ...keys,
    property('query', code`${parameters} => ${read}`),
    given('single', query.single || undefined),
  ];
}

function writeKeys(entry: WriteEntry, models: ReadonlyMap<string, Model>): Code[] {
  const { invalidates, deletes, optimistic } = entry;
  return [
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
    optional(
      'optimistic',
      optimistic &&
        object([
          ...rowsOf(optimistic.model, models),
          property('values', fromArguments(entry, optimistic.values)),
          given('creates', optimistic.creates || undefined),
          given('returned', optimistic.returned || undefined),
          given('temporaryKey', optimistic.temporaryKey),
          given('result', optimistic.result),
        ]),
    ),
  ];
}

function rowsOf(model: string, models: ReadonlyMap<string, Model>): Code[] {
  const target = models.get(model)?.target;
  return [
    given('model', model),
    given('table', target && 'table' in target ? tableName(target.table) : undefined),
  ];
}
