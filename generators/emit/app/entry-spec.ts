import type { Entry, Model, ReadEntry } from '../../ir/app.js';
import {
  call,
  code,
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
import { mappingCode } from './mapping-code.js';
import { databaseType } from './paths.js';
import { argumentsParameter, fromArguments, given, rowsOf } from './spec-parts.js';
import { optional, type TreePrinter } from './tree-printer.js';
import { writeKeys } from './write-spec.js';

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
