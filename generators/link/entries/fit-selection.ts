import type { ApiIr, Field, ObjectShape } from '../../ir/api.js';
import type { Assignment, Step } from '../../ir/mapping.js';
import { coreOf } from '../../ir/shapes.js';
import { assign, type Rule } from '../convert/assign.js';
import { Mismatch } from '../convert/mismatch.js';
import type { LinkedModel, Models } from '../models/models.js';

/** How well one object in a result can feed a model. */
export interface Fit {
  readonly assignments: readonly Assignment[];
  /** The model's rules for which the object has no suitable field. */
  readonly lacks: readonly { readonly rule: Rule; readonly mismatch: Mismatch }[];
  /** The keys whose fields an `@include` or the like may leave out. */
  readonly conditional: readonly string[];
}

/** Many entries may reach one object of the schema. */
const fits = new WeakMap<LinkedModel, Map<ObjectShape, Partial<Record<`${boolean}`, Fit>>>>();

/** Tries a model's rules on an object. In a partial selection, an absent field keeps its column. */
export function fitSelection(
  model: LinkedModel,
  selection: ObjectShape,
  isPartial: boolean,
  api: ApiIr,
  models: Models,
): Fit {
  const bySelection = fits.get(model) ?? new Map();
  const known = bySelection.get(selection) ?? {};
  fits.set(model, bySelection.set(selection, known));
  return (known[`${isPartial}`] ??= tryRules(model, selection, isPartial, api, models));
}

function tryRules(
  model: LinkedModel,
  selection: ObjectShape,
  isPartial: boolean,
  api: ApiIr,
  models: Models,
): Fit {
  const assignments: Assignment[] = [];
  const lacks: Fit['lacks'][number][] = [];
  const conditional: string[] = [];
  for (const rule of model.rules) {
    // In these results an absent field was not asked for, so it may be skipped unless it is the key.
    const skipsAbsent =
      (isPartial || api.protocol === 'graphql') && !model.key.includes(rule.target.name);
    const tried = skipsAbsent ? { ...rule, target: { ...rule.target, optional: true } } : rule;
    const result = assign(tried, selection, models.scope(api));
    if (result instanceof Mismatch) {
      // A hand-written type's optional property need not be selected.
      if (!result.isAbsence || !rule.target.optional) lacks.push({ rule, mismatch: result });
    } else if (
      skipsAbsent &&
      !rule.target.optional &&
      pathsOf(result)
        .flat()
        .some((step) => step.optional)
    ) {
      conditional.push(result.key);
      assignments.push({ omitted: 'absent', ...result });
    } else {
      assignments.push(result);
    }
  }
  return { assignments, lacks, conditional };
}

const texts = new WeakMap<Assignment, string>();

export function areSame(left: readonly Assignment[], right: readonly Assignment[]): boolean {
  const textOf = (one: Assignment | undefined): string | undefined =>
    one && (texts.get(one) ?? texts.set(one, JSON.stringify(one)).get(one));
  return left.length === right.length && left.every((one, at) => textOf(one) === textOf(right[at]));
}

export function pathsOf({ value }: Assignment): (readonly Step[])[] {
  if (value.kind === 'field') return [value.path];
  return value.kind === 'call' ? value.arguments.map(({ path }) => path) : [];
}

/** Whether the model holds all that was selected under this field. */
export function isUsedUp(field: Field, paths: readonly (readonly Step[])[], api: ApiIr): boolean {
  const below = paths.filter(([first]) => first?.key === field.key).map((path) => path.slice(1));
  if (below.length === 0 || field.key !== field.name) return false;
  if (below.some((path) => path.length === 0)) return true;
  const { type } = coreOf(field.shape, api);
  return type.kind === 'object' && type.fields.every((inner) => isUsedUp(inner, below, api));
}
