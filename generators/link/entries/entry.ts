import type { EntryOptions } from '../../config/entry-config.js';
import { writeKeys } from '../../config/write-config.js';
import { warningAt } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { Entry, EntryBase } from '../../ir/app.js';
import { inside, keyOf } from '../linker.js';
import { resultFormatV1 } from '../result-format-v1/index.js';
import type { EntrySite } from './entry-site.js';
import { linkPaging } from './paging.js';
import { linkPruning } from './pruning.js';
import { linkQuery } from './query.js';
import { ResultModels } from './result-models.js';
import { TreeBuilder, type Parts } from './tree-builder.js';
import { workedOut } from './writes/work-out.js';
import { linkWrite } from './writes/index.js';

const OPTIONS: Readonly<Record<Entry['kind'], readonly (keyof EntryOptions)[]>> = {
  read: ['policy', 'maxAge', 'paging', 'query', 'prunes'],
  write: Object.keys(writeKeys) as (keyof typeof writeKeys)[],
};

export function entryKind({ options, operation }: EntrySite): Entry['kind'] {
  return options.kind ?? (operation.kind === 'write' ? 'write' : 'read');
}

/** `invalidates` holds the operations of the reads that the entry names. */
export function linkEntry(
  name: string,
  written: EntrySite,
  invalidates: readonly string[],
): Entry | undefined {
  const site = entryKind(written) === 'write' ? workedOut(written) : written;
  const { options, api, operation, at, linker } = site;
  if (operation.kind === 'stream') {
    const message = `\`${operation.name}\` is a stream, which a repository cannot cache.`;
    return linker.error(
      'link/invalid-option',
      message,
      inside(at, 'remote'),
      `Call it on \`app.apis.${api.name}\`.`,
    );
  }
  checkOptions(site);
  const parts: Parts = new Map();
  const plain = new TreeBuilder(api, parts);
  const found = new ResultModels(site, plain);
  const result = new TreeBuilder(api, parts, found).build(operation.result);
  const paging = linkPaging(site);
  const givenArguments = plain.build(operation.arguments);
  const trees = { result, parts: [...parts.values()] };
  const version = resultFormatV1({ api, operation, ...trees, models: [...found.used], paging });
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
  if (entryKind(site) === 'read') {
    const { policy, maxAge } = options;
    const query = linkQuery(site);
    const prunes = linkPruning(site, found.used);
    const age = maxAge !== undefined && { maxAge };
    return {
      kind: 'read',
      ...base,
      ...(policy && { policy }),
      ...age,
      ...(paging && { paging }),
      ...(query && { query }),
      ...(prunes && { prunes }),
    };
  }
  return { kind: 'write', ...base, ...linkWrite(site, base, found.used), invalidates };
}

function checkOptions(site: EntrySite): void {
  const { options, operation, at, models, linker } = site;
  const kind = entryKind(site);
  const other = kind === 'read' ? 'write' : 'read';
  for (const key of OPTIONS[other].filter((candidate) => options[candidate] !== undefined)) {
    const message = `\`${key}\` is for a ${other}, and \`${operation.name}\` is a ${kind}.`;
    linker.error(
      'link/invalid-option',
      message,
      keyOf(inside(at, key)),
      `If it does ${other}, add \`kind: '${other}'\`.`,
    );
  }
  if (kind === 'read' && options.maxAge !== undefined && options.policy === undefined) {
    const message = 'The default policy asks the server every time, however fresh the result is.';
    linker.report(
      warningAt(
        'link/unused-max-age',
        message,
        inside(at, 'maxAge'),
        "Add `policy: 'cache-first'`, or name the default to keep it.",
      ),
    );
  }
  options.models?.forEach((name, index) => models.named(name, inside(at, 'models', index)));
  if (Array.isArray(options.partial))
    options.partial.forEach((name, index) => models.named(name, inside(at, 'partial', index)));
  const columns = [...models.all.values()].flatMap(({ rules }) =>
    rules.flatMap(({ options: { parent }, target }) => (parent ? [target.key, target.name] : [])),
  );
  for (const column of Object.keys(options.parent).filter((key) => !columns.includes(key))) {
    const message = `No model takes \`${column}\` from a parent.`;
    linker.error(
      'link/unknown-column',
      message,
      keyOf(inside(at, 'parent', column)),
      didYouMean(column, columns),
    );
  }
}
