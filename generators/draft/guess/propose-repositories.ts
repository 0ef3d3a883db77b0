import type { EntryConfig } from '../../config/entry-config.js';
import type { ApiIr, Operation, Shape } from '../../ir/api.js';
import { camelCase, caseless, words } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { plural, singular } from './nouns.js';
import type { Models, TryLink } from './propose-models.js';
import type { Trials } from '../trials.js';

const DEEPEST = 5;
const READ_VERB = /^(get|fetch|find|list|load|read|retrieve|all|getall|query|)(byid)?$/;
const WRITE_NAMES: Readonly<Record<string, RegExp>> = {
  create: /^(create|new|add|insert|post)$/,
  update: /^(update|edit|put|patch)$/,
  remove: /^(delete|remove|destroy)$/,
};

export type Repositories = Record<string, Record<string, string | EntryConfig>>;

/** A repository for each model, with the operations that return it or delete it. */
export async function proposeRepositories(
  models: Models,
  apis: readonly ApiIr[],
  tryLink: TryLink,
  trials: Trials,
): Promise<Repositories> {
  const repositories = new Map<string, Map<string, string | EntryConfig>>();
  for (const api of apis) {
    for (const operation of api.operations.filter(({ kind }) => kind !== 'stream')) {
      const deletes = deletion(operation, api, models);
      const found = deletes
        ? { model: deletes.model, isList: false }
        : resultModel(operation.result, api, models);
      if (found === undefined) continue;
      const repository = plural(camelCase(found.model));
      const entries = repositories.get(repository) ?? new Map<string, string | EntryConfig>();
      const usual = usualName(operation, found.model, found.isList);
      const name = usual === undefined || entries.has(usual) ? operation.method : usual;
      const remote = `${api.name}.${operation.name}`;
      const attempt = (entry: string | EntryConfig): ReturnType<TryLink> =>
        tryLink({ models, repositories: { [repository]: { [name]: entry } } });
      const whole = deletes ? { remote, deletes } : remote;
      const partial = { remote, ...(deletes && { deletes }), partial: true };
      const [cause] = (await attempt(whole)).errors;
      if (cause === undefined) entries.set(name, whole);
      else if ((await attempt(partial)).errors.length === 0) entries.set(name, partial);
      else trials.leaveOut(`\`${remote}\` from the repositories`, cause, operation.at);
      if (entries.size > 0) repositories.set(repository, entries);
    }
  }
  return Object.fromEntries(
    [...repositories].map(([name, entries]) => [
      name,
      Object.fromEntries([...entries].sort(byUse)),
    ]),
  );
}

function byUse([left]: [string, unknown], [right]: [string, unknown]): number {
  const order = ['list', 'byId', ...Object.keys(WRITE_NAMES)];
  const rank = (name: string): number =>
    order.includes(name) ? order.indexOf(name) : order.length;
  return rank(left) - rank(right);
}

/** The model nearest the top of a result. */
function resultModel(
  result: Shape,
  api: ApiIr,
  models: Models,
): { model: string; isList: boolean } | undefined {
  const seen = new Set<Shape>();
  let level = [{ shape: result, isList: false }];
  for (let depth = 0; depth < DEEPEST; depth++) {
    const next: typeof level = [];
    for (const { shape, isList } of level) {
      const { type, names } = coreOf(shape, api);
      const model = Object.keys(models).find((key) =>
        names.some((name) => models[key]?.from === `${api.name}.${name}`),
      );
      if (model !== undefined) return { model, isList };
      if (seen.size === seen.add(type).size) continue;
      // A wrapper's content counts as the same depth. This loop also visits what it appends.
      if (type.kind === 'list') level.push({ shape: type.item, isList: true });
      if (type.kind === 'union')
        level.push(...type.members.map((member) => ({ shape: member, isList })));
      if (type.kind === 'object')
        next.push(...type.fields.map((field) => ({ shape: field.shape, isList })));
    }
    level = next;
  }
  return undefined;
}

/**
 * The operation's name with the model's removed: `getDessert` gives `get`. Undefined if it does not
 * contain the model's name.
 */
function verbOf({ name }: Operation, model: string): string | undefined {
  const whole = words(name)
    .map((word) => singular(word.toLowerCase()))
    .join('');
  const noun = words(model)
    .map((word) => singular(word.toLowerCase()))
    .join('');
  return whole.includes(noun)
    ? whole.replace(noun, '').replace(/(?<=.)(query|mutation)$/, '')
    : undefined;
}

function usualName(operation: Operation, model: string, isList: boolean): string | undefined {
  const verb = verbOf(operation, model);
  if (verb === undefined) return undefined;
  if (operation.kind === 'write')
    return Object.keys(WRITE_NAMES).find((name) => WRITE_NAMES[name]?.test(verb));
  if (!READ_VERB.test(verb)) return undefined;
  return isList ? 'list' : keyArgument(operation, model) && 'byId';
}

/**
 * Recognises only names such as `DeleteDessert`, since a wrong guess would delete the user's rows.
 */
function deletion(
  operation: Operation,
  api: ApiIr,
  models: Models,
): { model: string; key: string } | undefined {
  if (operation.kind !== 'write') return undefined;
  const model = Object.keys(models).find(
    (name) =>
      String(models[name]?.from).startsWith(`${api.name}.`) &&
      usualName(operation, name, false) === 'remove',
  );
  const key = model && keyArgument(operation, model);
  return model && key ? { model, key } : undefined;
}

function keyArgument(operation: Operation, model: string): string | undefined {
  // In `/issues/{id}/comments/{number}`, the `id` is the issue's.
  const last = /\{([^{}]+)\}[^{}]*$/.exec(operation.endpoint)?.[1];
  const paths = operation.arguments.fields.flatMap(({ key, shape }) =>
    key === 'path' && shape.kind === 'object'
      ? shape.fields.filter((field) => field.key === last).map((field) => `path.${field.key}`)
      : key,
  );
  const named = (wanted: string): string | undefined =>
    paths.find((path) => caseless(path.replace(/^path\./, '')) === wanted);
  return named(`${caseless(model)}id`) ?? named('id');
}
