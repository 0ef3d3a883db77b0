import { createHash } from 'node:crypto';
import { didYouMean } from '../diagnostics/did-you-mean.js';
import type { Entry, EntryBase } from '../ir/app.js';
import type { EntrySite } from './entry-site.js';
import { linkDeletion } from './from-arguments.js';
import { inside, keyOf } from './linker.js';
import { ResultModels } from './result-models.js';
import { TreeBuilder, type Parts } from './tree-builder.js';

export function linkEntry(name: string, site: EntrySite): Entry | undefined {
  const { api, operation, at, linker } = site;
  if (operation.kind === 'stream') {
    const message = `\`${operation.name}\` is a stream, which a repository cannot cache.`;
    return linker.fault(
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
  const mappings = [...found.used].map((model) => [
    model.table?.name,
    model.key,
    model.assignments,
  ]);
  const base: EntryBase = {
    name,
    api: api.name,
    operation: operation.name,
    method: operation.method,
    argumentsType: operation.argumentsType,
    resultType: operation.resultType,
    needsArguments: operation.arguments.fields.some((field) => !field.optional),
    arguments: plain.build(operation.arguments),
    result,
    parts: [...parts.values()],
    parent: [...found.fromArguments.values()],
    version: digest([
      api.name,
      operation.name,
      operation.fingerprint,
      result,
      [...parts.values()],
      mappings,
    ]),
    ...(operation.description !== undefined && { description: operation.description }),
  };
  if (operation.kind === 'read') return { kind: 'read', ...base };
  const deletes = linkDeletion(site);
  return { kind: 'write', ...base, offline: false, invalidates: [], ...(deletes && { deletes }) };
}

function checkOptions(site: EntrySite): void {
  const { options, operation, at, models, linker } = site;
  if (options.deletes && operation.kind === 'read') {
    const message = `\`deletes\` is for a write, and \`${operation.name}\` is a read.`;
    linker.fault('link/invalid-option', message, keyOf(inside(at, 'deletes')));
  }
  options.models?.forEach((name, index) => models.named(name, inside(at, 'models', index)));
  if (Array.isArray(options.partial))
    options.partial.forEach((name, index) => models.named(name, inside(at, 'partial', index)));
  const columns = [...models.all.values()].flatMap(({ rules }) =>
    rules.flatMap(({ options: { parent }, target }) => (parent ? [target.key, target.name] : [])),
  );
  for (const column of Object.keys(options.parent).filter((key) => !columns.includes(key))) {
    const message = `No model takes \`${column}\` from a parent.`;
    linker.fault(
      'link/unknown-column',
      message,
      keyOf(inside(at, 'parent', column)),
      didYouMean(column, columns),
    );
  }
}

/** Positions and descriptions do not change what is stored. */
function digest(value: unknown): string {
  const text = JSON.stringify(value, (key, item: unknown) =>
    key === 'at' || key === 'description' ? undefined : item,
  );
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}
