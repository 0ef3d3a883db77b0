import type { ApiIr } from '../../ir/api.js';
import type { InputMapper } from '../../ir/app.js';
import type { Assignment } from '../../ir/mapping.js';
import { caseless, isIdentifier } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { assign, type Rule } from '../convert/assign.js';
import { fieldRules } from './field-rules.js';
import type { LinkType } from '../convert/link-type.js';
import { inside, keyOf, type Linker } from '../linker.js';
import { Mismatch } from '../convert/mismatch.js';
import type { LinkedModel, Models } from './models.js';

/** The mappers from a model back to input types. */
export function linkInputs(model: LinkedModel, models: Models, linker: Linker): InputMapper[] {
  return Object.entries(model.options.inputs).flatMap(([name, options]) => {
    const at = inside(model.at, 'inputs', name);
    if (!isIdentifier(name)) {
      return (
        linker.error(
          'link/invalid-name',
          `\`${name}\` cannot be the name of a function.`,
          keyOf(at),
        ) ?? []
      );
    }
    const { api, type } = linker.type(options.type, inside(at, 'type')) ?? {};
    if (api === undefined || type === undefined) return [];
    const input = coreOf(type.shape, api).type;
    if (input.kind !== 'object') {
      return (
        linker.error(
          'link/unusable-type',
          `\`${options.type}\` is not an object type.`,
          inside(at, 'type'),
        ) ?? []
      );
    }
    const targets = { owner: `\`${options.type}\``, noun: 'field', fields: input.fields } as const;
    const source: LinkType = { kind: 'object', fields: model.targets.fields };
    const assignments = fieldRules(targets, options.fields, inside(at, 'fields'), linker).flatMap(
      (rule) => {
        if (rule.options.local) return [];
        const result = rule.at
          ? assign(rule, source, models.scope(api))
          : assignBack(rule, [], source, model, models, api);
        if (!(result instanceof Mismatch)) return result;
        if (result.isAbsence && rule.target.optional && rule.at === undefined) return [];
        const lead = `\`${model.name}\` cannot fill \`${options.type}.${rule.target.name}\``;
        return (
          linker.mismatch(result, lead, rule.at ?? at, [
            { message: 'The input field.', at: rule.target.at },
          ]) ?? []
        );
      },
    );
    const exported = type.exportedAs === undefined ? {} : { exportedAs: type.exportedAs };
    return { name, api: api.name, typeName: type.name, ...exported, assignments, at: keyOf(at) };
  });
}

/**
 * Fills an input's field by reversing the model's mapping, or else from the property of that name.
 */
function assignBack(
  rule: Rule,
  above: readonly string[],
  source: LinkType,
  model: LinkedModel,
  models: Models,
  api: ApiIr,
): Assignment | Mismatch {
  const path = [...above, caseless(rule.target.name)];
  const pathOf = ({ options, target }: Rule): string[] =>
    options.map || options.parent || options.value !== undefined
      ? []
      : (options.from?.[0] ?? target.name).split('.').map(caseless);
  const reaching = model.rules.filter((other) =>
    path.every((part, index) => pathOf(other)[index] === part),
  );
  const forward = reaching.find((other) => pathOf(other).length === path.length);
  if (forward !== undefined) {
    const { values } = forward.options;
    const assignment = model.assignments?.find(({ key }) => key === forward.target.key)?.value;
    const pairs =
      assignment?.kind === 'field' && assignment.conversion.kind === 'lookup'
        ? assignment.conversion.pairs
        : [];
    const inverse = Object.fromEntries(
      pairs
        .filter(([, to]) => to !== null)
        .map(([from, to]) => [String(to), from])
        .reverse(),
    );
    const options = { from: [forward.target.name], ...(values && { values: inverse }) };
    return assign({ ...rule, isId: rule.isId || forward.isId, options }, source, models.scope(api));
  }
  const { type } = coreOf(rule.target.shape, api);
  if (reaching.length === 0 || type.kind !== 'object') {
    if (above.length === 0) return assign(rule, source, models.scope(api));
    return new Mismatch(
      'link/no-source',
      `nothing is made from \`${rule.target.name}\``,
      undefined,
      [rule.target],
    );
  }
  const assignments: Assignment[] = [];
  for (const target of type.fields) {
    const result = assignBack(
      { target, options: {}, isId: false },
      path,
      source,
      model,
      models,
      api,
    );
    if (!(result instanceof Mismatch)) assignments.push(result);
    else if (!result.isAbsence || !target.optional) return result;
  }
  return {
    key: rule.target.key,
    value: { kind: 'field', path: [], conversion: { kind: 'object', assignments } },
  };
}
