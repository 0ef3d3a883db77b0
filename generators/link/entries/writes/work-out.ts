import type { EntryOptions } from '../../../config/entry-config.js';
import type { KeyOptions, OptimisticOptions } from '../../../config/write-config.js';
import type { Shape } from '../../../ir/api.js';
import { caseless } from '../../../ir/names.js';
import { coreOf } from '../../../ir/shapes.js';
import { listed } from '../../convert/link-type.js';
import { inside } from '../../linker.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';
import { identitiesOf } from './row-ref.js';

const CREATES = /^(create|add|insert|new|post)|(Create|Add|Insert)$/;

/** The site with what `deletes: true` and `optimistic: true` leave open filled in, where there is one answer. */
export function workedOut(site: EntrySite): EntrySite {
  const { options } = site;
  const deletes = options.deletes && workOutDeletion(options.deletes, site);
  const optimistic = options.optimistic?.flatMap((change) =>
    change.model === undefined ? (workOutChange(change, site) ?? []) : change,
  );
  return { ...site, options: { ...options, deletes, optimistic } };
}

function workOutDeletion(
  given: NonNullable<EntryOptions['deletes']>,
  site: EntrySite,
): EntryOptions['deletes'] {
  if (given.model !== undefined && given.key !== undefined) return given;
  const at = inside(site.at, 'deletes');
  const model =
    given.model === undefined
      ? subjectOf(site, 'deletes')
      : site.models.stored(given.model, inside(at, 'model'));
  const key = model && (given.key ?? keyArgument(model, site, 'deletes'));
  return model && key && { model: model.name, key };
}

function workOutChange(given: OptimisticOptions, site: EntrySite): OptimisticOptions | undefined {
  const { operation, api } = site;
  const model = subjectOf(site, 'optimistic');
  if (model === undefined) return undefined;
  const isRest = api.protocol === 'openapi';
  const objects = operation.arguments.fields.filter(({ key, shape }) =>
    isRest ? key === 'body' : coreOf(shape, api).type.kind === 'object',
  );
  const values = given.values ?? (objects.length === 1 ? objects[0]?.key : undefined);
  const isCreate = isRest
    ? /^POST .*[^}]$/.test(endpointOf(site)) && isNamedBy(model, lastNoun(site))
    : CREATES.test(lastNoun(site));
  const key = given.key ?? (isCreate ? undefined : keyArgument(model, site, 'optimistic'));
  return isCreate || key ? { ...given, model: model.name, values, key } : undefined;
}

function endpointOf({ operation }: EntrySite): string {
  return operation.endpoint.replace(/\/$/, '');
}

/** The last word of the route that is no parameter, or the root field's name. */
function lastNoun(site: EntrySite): string {
  return (
    endpointOf(site)
      .split(/[/.]/)
      .findLast((part) => !part.includes('{')) ?? ''
  );
}

/** How much of a word is the model's name, or its table's or its type's. */
function matchLength({ name, table, sources }: LinkedModel, word: string): number {
  const names = [name, table?.name ?? name, ...sources.map(({ type }) => type.name)].map((own) =>
    caseless(own).replace(/(y|s)$/, ''),
  );
  return Math.max(
    0,
    ...names.filter((own) => caseless(word).includes(own)).map(({ length }) => length),
  );
}

/** `comments` names a `Comment`, and an `IssueComment` too. */
function isNamedBy(model: LinkedModel, word: string): boolean {
  return (
    matchLength(model, word) > 0 ||
    caseless(model.name)
      .replace(/y$/, '')
      .endsWith(caseless(word).replace(/(ies|s)$/, ''))
  );
}

/** The stored model that the operation returns, or else the one that it is named after. */
function subjectOf(site: EntrySite, option: string): LinkedModel | undefined {
  const { models, operation, api, linker } = site;
  const stored = [...models.all.values()].filter(
    ({ key, sources }) => key.length > 0 && sources.some((source) => source.api === api),
  );
  const inResult = new Set(returnedModels(operation.result, site, 0));
  const returned = stored.filter((model) => inResult.has(model));
  const word = lastNoun(site);
  const pool = option === 'optimistic' && returned.length > 0 ? returned : stored;
  const longest = Math.max(1, ...pool.map((model) => matchLength(model, word)));
  const named = pool.filter((model) => matchLength(model, word) === longest);
  const [only, rival] =
    [named, pool.filter((model) => isNamedBy(model, word)), returned].find(
      ({ length }) => length > 0,
    ) ?? [];
  if (only && !rival) return only;
  const choices = listed(
    (rival ? (named.length > 0 ? named : pool) : stored).map(({ name }) => name),
  );
  const message = `It is not clear which model \`${operation.name}\` changes.`;
  return linker.error(
    'link/ambiguous-model',
    message,
    inside(site.at, option),
    `Name one in \`${option}.model\`${choices && `, such as ${choices}`}.`,
  );
}

function returnedModels(shape: Shape, site: EntrySite, depth: number): LinkedModel[] {
  const { type, names } = coreOf(shape, site.api);
  const made = site.models.madeFrom(site.api, names).filter(({ table }) => table);
  if (made.length > 0 || depth > 3) return made;
  const inner =
    type.kind === 'union'
      ? type.members
      : type.kind === 'object'
        ? type.fields.map((field) => field.shape)
        : [];
  return inner.flatMap((own) => returnedModels(own, site, depth + 1));
}

/** The path's last parameter, or the one argument that is named after the model's key or an address. */
function keyArgument(model: LinkedModel, site: EntrySite, option: string): KeyOptions | undefined {
  const { operation, api, linker } = site;
  const [, parameter, after = ''] = /\{([^{}]+)\}([^{}]*)$/.exec(endpointOf(site)) ?? [];
  if (parameter !== undefined && !(after.includes('/') && isNamedBy(model, lastNoun(site))))
    return [`path.${parameter}`];
  const paths = operation.arguments.fields.flatMap(({ key, shape }) => {
    const { type } = coreOf(shape, api);
    return key === 'path' && api.protocol === 'openapi'
      ? []
      : type.kind === 'object'
        ? type.fields.map((field) => `${key}.${field.key}`)
        : key;
  });
  const choices = identitiesOf(model).map((columns) => {
    const names = ['', model.name, model.sources[0].type.name].map((stem) =>
      caseless(stem + (columns.at(-1) ?? '')),
    );
    return paths.filter((path) =>
      names.includes(caseless(path.split('.').at(-1) ?? '').replace(/(?<=id)s$/, '')),
    );
  });
  const found = choices.find(({ length }) => length > 0) ?? [];
  if (found.length === 1) return found;
  const message = `It is not clear which argument of \`${operation.name}\` names the \`${model.name}\`.`;
  const hint = `Name ${found.length > 0 ? `one of ${listed(found)}` : 'it'} in \`${option}.key\`, beside \`model\`.`;
  return linker.error('link/no-key', message, inside(site.at, option), hint);
}
