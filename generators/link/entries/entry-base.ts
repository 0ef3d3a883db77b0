import type { EntryBase } from '../../ir/app.js';
import { resultFormatV1, type StoredResult } from '../result-format-v1/index.js';
import type { EntrySite } from './entry-site.js';
import { ResultModels } from './result-models.js';
import { TreeBuilder, type Parts } from './tree-builder.js';

export interface LinkedBase {
  readonly base: EntryBase;
  readonly found: ResultModels;
  readonly paging: StoredResult['paging'];
}

type Stored = (trees: Pick<EntryBase, 'result' | 'parts'>) => Pick<StoredResult, 'paging' | 'mark'>;

/** What reads, writes and streams all have. `stored` links what else a read's version depends on. */
export function linkBase(name: string, site: EntrySite, stored?: Stored): LinkedBase {
  const { api, operation } = site;
  const parts: Parts = new Map();
  const plain = new TreeBuilder(api, parts);
  const found = new ResultModels(site, plain);
  const result = new TreeBuilder(api, parts, found).build(operation.result);
  const givenArguments = plain.build(operation.arguments);
  const trees = { result, parts: [...parts.values()] };
  const { paging, mark } = stored?.(trees) ?? {};
  const version = resultFormatV1({
    api,
    operation,
    ...trees,
    models: [...found.used],
    paging,
    mark,
  });
  found.finish();
  const base: EntryBase = {
    name,
    api: api.name,
    operation: operation.name,
    method: operation.method,
    argumentsType: operation.argumentsType,
    resultType: operation.resultType,
    needsArguments: operation.arguments.fields.some((field) => !field.optional),
    arguments: givenArguments,
    result,
    parts: [...parts.values()],
    parent: [...found.fromArguments.values()],
    version,
    ...(operation.description !== undefined && { description: operation.description }),
  };
  return { base, found, paging };
}
