import type { ModelOptions } from '../../config/model-config.js';
import type { Model } from '../../ir/app.js';
import type { Assignment } from '../../ir/mapping.js';
import { isIdentifier, words } from '../../ir/names.js';
import type { ConfigPlace } from '../../ir/source.js';
import { coreOf } from '../../ir/shapes.js';
import { assign, type Rule } from '../convert/assign.js';
import { convert } from '../convert/convert.js';
import { fieldRules, findTarget } from './field-rules.js';
import { dotted, findPath } from '../convert/find-path.js';
import { linkInputs } from './inputs.js';
import { inside, keyOf, type Linker } from '../linker.js';
import { Mismatch } from '../convert/mismatch.js';
import { modelKey, modelTarget } from './model-target.js';
import { Models, NO_MODEL, type LinkedModel, type ModelSource } from './models.js';

/** Matches each model's columns or properties to its API type's fields. */
export function linkModels(
  configured: Readonly<Record<string, ModelOptions>>,
  linker: Linker,
): { models: Models; ir: Model[] } {
  const models = new Models(Object.keys(configured), linker);
  for (const [name, options] of Object.entries(configured)) {
    const model = declareModel(name, options, { config: ['models', name] }, linker);
    if (model !== undefined) models.all.set(name, model);
  }
  for (const model of models.all.values()) {
    const made = model.rules.map((rule) => feed(model, rule, models, linker));
    if (made.every((assignment) => assignment !== undefined)) model.assignments = made;
  }
  return { models, ir: [...models.all.values()].flatMap((model) => toIr(model, models, linker)) };
}

function declareModel(
  name: string,
  options: ModelOptions,
  at: ConfigPlace,
  linker: Linker,
): LinkedModel | undefined {
  if (!isIdentifier(name)) {
    return linker.error(
      'link/invalid-name',
      `\`${name}\` cannot be the name of a type.`,
      keyOf(at),
    );
  }
  const sources = options.from.map((reference, index) =>
    objectType(reference, inside(at, 'from', index), linker),
  );
  const target = modelTarget(name, options, at, linker);
  const [main, ...others] = sources.filter((source) => source !== undefined);
  if (target === undefined || main === undefined) return undefined;
  const { table, targets } = target;

  const isFed = ({ target: field, options: { local }, at: configured }: Rule): boolean => {
    if (configured !== undefined && !local) return true;
    const column = table?.columns.find((candidate) => candidate.name === field.name);
    if (!(column ? column.nullable || column.hasDefault : field.optional)) return true;
    const found = findPath(main.type.shape, field.name, main.api);
    return !local && !(found instanceof Mismatch && found.isAbsence);
  };
  const rules = fieldRules(targets, options.fields, inside(at, 'fields'), linker).filter(isFed);
  const fed = rules.map((rule) => rule.target.name);
  const local =
    table?.columns.filter((column) => !fed.includes(column.name)).map(({ key }) => key) ?? [];
  const key = table ? modelKey(table, targets, fed, { options, at }, linker) : [];
  return {
    name,
    options,
    sources: [main, ...others],
    ...target,
    rules,
    local,
    key,
    at,
    parents: new Map(),
  };
}

function objectType(reference: string, at: ConfigPlace, linker: Linker): ModelSource | undefined {
  const source = linker.type(reference, at);
  if (!source || coreOf(source.type.shape, source.api).type.kind === 'object') return source;
  const hint = 'For a union, make a model of each member.';
  return linker.error('link/unusable-type', `\`${reference}\` is not an object type.`, at, hint);
}

function feed(
  model: LinkedModel,
  rule: Rule,
  models: Models,
  linker: Linker,
): Assignment | undefined {
  const [{ api, type }] = model.sources;
  const { target, options, at } = rule;
  const subject = `${model.targets.noun} \`${model.table?.name ?? model.name}.${target.name}\``;
  const result = options.local
    ? new Mismatch(
        'link/no-source',
        'it is `local`, but has no default',
        'Give it a default, or allow null.',
      )
    : assign(rule, type.shape, models.scope(api));
  if (!(result instanceof Mismatch)) {
    if (options.parent === true) model.parents.set(target.key, [NO_MODEL, target.key]);
    return typeof options.parent !== 'string' ||
      linkParent(model, rule, options.parent, models, linker)
      ? result
      : undefined;
  }
  const origin = `\`${api.name}.${type.name}\``;
  if (at === undefined && result.isAbsence && result.fields.length === 0) {
    const related = [{ message: `${origin} has no field of that name.`, at: type.at }];
    const hint =
      sourceHint(model, rule) ??
      result.hint ??
      `Name one in the model's \`fields\`, or make the ${model.targets.noun} optional.`;
    return linker.error(
      'link/no-source',
      `The required ${subject} has no source in ${origin}.`,
      target.at,
      hint,
      related,
    );
  }
  const lead = `${origin} cannot feed the ${subject}`;
  if (at === undefined) return linker.mismatch(result, lead, target.at);
  return linker.mismatch(result, lead, at, [
    { message: `The ${model.targets.noun}.`, at: target.at },
  ]);
}

/** Suggests a nested field for `author_id`, or the parent's key for a foreign key. */
function sourceHint(
  { sources: [{ api, type }], table }: LinkedModel,
  { target }: Rule,
): string | undefined {
  const parts = words(target.name);
  for (let cut = 1; cut < parts.length; cut++) {
    const path = `${parts.slice(0, cut).join('_')}.${parts.slice(cut).join('_')}`;
    const found = findPath(type.shape, path, api);
    if (!(found instanceof Mismatch)) {
      return `Did you mean \`fields: { ${target.key}: '${dotted(found.steps)}' }\`?`;
    }
  }
  if (!table?.foreignKeys.some(({ columns }) => columns.includes(target.name))) return undefined;
  return `To take the enclosing model's key, add \`fields: { ${target.key}: { parent: 'Model' } }\`.`;
}

function linkParent(
  model: LinkedModel,
  rule: Rule,
  reference: string,
  models: Models,
  linker: Linker,
): boolean {
  const at = inside(rule.at ?? model.at, 'parent');
  const [name = '', property] = reference.split('.');
  const parent = models.named(name, at);
  if (parent === undefined) return false;
  const wanted = property ?? (parent.key.length === 1 ? parent.key[0] : undefined);
  if (wanted === undefined) {
    const hint = `Name one property, as in \`${name}.${parent.key[0] ?? 'id'}\`.`;
    return linker.error('link/no-key', `\`${name}\` has no key of one column.`, at, hint) ?? false;
  }
  const fed = { ...parent.targets, fields: parent.rules.map(({ target }) => target) };
  const source = findTarget(fed, wanted, at, linker);
  if (source === undefined) return false;
  const conversion = convert(
    source.shape,
    rule.target.shape,
    false,
    models.scope(model.sources[0].api),
  );
  if (conversion instanceof Mismatch || !['same', 'unchecked'].includes(conversion.kind)) {
    const mismatch = new Mismatch('link/type-mismatch', 'their types differ', undefined, [
      source,
      rule.target,
    ]);
    return (
      linker.mismatch(
        mismatch,
        `\`${name}.${source.key}\` cannot feed \`${rule.target.name}\``,
        at,
      ) ?? false
    );
  }
  model.parents.set(rule.target.key, [name, source.key]);
  return true;
}

function toIr(model: LinkedModel, models: Models, linker: Linker): Model[] {
  const { name, table, assignments, local, options, at } = model;
  const [{ api, type }] = model.sources;
  const target = table ? { table } : options.type && { type: options.type };
  if (assignments === undefined || target === undefined) return [];
  const key = model.key.flatMap(
    (column) => model.targets.fields.find((field) => field.name === column)?.key ?? [],
  );
  const description = type.description === undefined ? {} : { description: type.description };
  const inputs = linkInputs(model, models, linker);
  return [
    {
      name,
      from: `${api.name}.${type.name}`,
      target,
      assignments,
      local,
      key,
      inputs,
      ...description,
      at: keyOf(at),
    },
  ];
}
