import type { Model, ReadEntry, Sync } from '../../ir/app.js';
import type { LocalQuery, Lookup, Paging, Pruning } from '../../ir/reads.js';
import {
  call,
  code,
  data,
  member,
  nothing,
  object,
  parentheses,
  property,
  runtimeValue,
  type Code,
} from '../printer/index.js';
import { local } from './local.js';
import { mappingCode } from './mapping-code.js';
import { databaseType } from './paths.js';
import { argumentsParameter, fromArguments, given, rowsOf } from './spec-parts.js';
import { optional, type TreePrinter } from './tree-printer.js';

/** The keys of a `ReadSpec`. Only an entry that uses a feature imports the code for it. */
export function readKeys(
  entry: ReadEntry,
  trees: TreePrinter,
  models: ReadonlyMap<string, Model>,
): Code[] {
  const { api, operation, paging, query, prunes, lookup, sync, joined } = entry;
  return [
    given('operation', `${api}.${operation}`),
    given('version', entry.version),
    given('policy', entry.policy),
    given('maxAge', entry.maxAge),
    optional('paging', paging && pagingSpec(paging)),
    optional('prunes', prunes && pruneSpec(entry, prunes, models)),
    optional('lookup', lookup && lookupSpec(entry, lookup)),
    given('empty', entry.empty),
    optional('sync', sync && syncSpec(sync, trees)),
    optional('joined', joined && call(runtimeValue('joinedRows'), data(joined))),
    optional('query', query && queryFunction(entry, query)),
    given('single', query?.single || undefined),
  ];
}

function pagingSpec({ headers, lastItem, isFromZero, ...rest }: Paging): Code {
  const paths = { ...rest, ...(isFromZero && { firstPage: 0 }) };
  if (lastItem) return call(runtimeValue('pagingByItem'), data(paths), data(lastItem));
  return headers ? call(runtimeValue('pagingByHeaders'), data(paths), data(headers)) : data(paths);
}

function pruneSpec(entry: ReadEntry, prunes: Pruning, models: ReadonlyMap<string, Model>): Code {
  return object([
    ...rowsOf(prunes.model, models),
    property('where', fromArguments(entry, prunes.where)),
    given('unfiltered', prunes.unfiltered),
    given('isScoped', prunes.isScoped || undefined),
  ]);
}

function lookupSpec(entry: ReadEntry, { table, by, where, ...rest }: Lookup): Code {
  return object([
    given('table', table),
    given('by', by),
    property('where', fromArguments(entry, where)),
    ...Object.entries(rest).map(([key, value]) => given(key, value)),
  ]);
}

function syncSpec({ deleted, ...paths }: Sync, trees: TreePrinter): Code {
  const keys = Object.entries(paths).map(([key, value]) => given(key, value));
  const tombstones =
    deleted && object([given('from', deleted.from), optional('key', trees.plan(deleted.key))]);
  return call(runtimeValue('syncChanges'), object([...keys, optional('deleted', tombstones)]));
}

function queryFunction(entry: ReadEntry, query: LocalQuery): Code {
  const parameters = parentheses([
    code`${local('db')}: ${databaseType()}`,
    argumentsParameter(entry, query.parameters ?? []),
  ]);
  const read = call(
    member(member(code`db`, query.file), query.method),
    query.parameters ? mappingCode(query.parameters, code`args`) : nothing,
  );
  return code`${parameters} => ${read}`;
}
