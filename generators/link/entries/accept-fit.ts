import { warningAt } from '../../diagnostics/diagnostic.js';
import type { ObjectShape } from '../../ir/api.js';
import { listed } from '../convert/link-type.js';
import { inside } from '../linker.js';
import type { LinkedModel } from '../models/models.js';
import type { EntrySite } from './entry-site.js';
import type { Fit } from './fit-selection.js';

/** Whether a selection can feed a model. If it cannot, reports what it lacks. */
export function acceptsFit(
  site: EntrySite,
  model: LinkedModel,
  fit: Fit,
  isPartial: boolean,
  selection: ObjectShape,
): boolean {
  const { linker, operation, options, at } = site;
  const unselected = fit.lacks.filter(({ mismatch }) => mismatch.code === 'link/unknown-field');
  const others = fit.lacks.filter(({ mismatch }) =>
    isPartial ? !mismatch.isAbsence : mismatch.code !== 'link/unknown-field',
  );
  for (const { rule, mismatch } of others) {
    const lead = `\`${operation.name}\` cannot feed \`${model.name}.${rule.target.key}\``;
    linker.mismatch(mismatch, lead, at, [
      { message: `The ${model.targets.noun}.`, at: rule.target.at },
    ]);
  }
  const here = { message: 'The selection.', at: selection.fields[0]?.at ?? operation.at };
  if (isPartial) {
    const key = fit.lacks
      .map(({ rule }) => rule.target.name)
      .filter((name) => model.key.includes(name));
    if (key.length > 0 && options.deletes?.model !== model.name) {
      const message = `\`${operation.name}\` gives a \`${model.name}\` without ${listed(key)}, so it is kept as it came, and not as a row.`;
      linker.report(
        warningAt(
          'link/missing-key',
          message,
          at,
          'Select the key, or leave the model out of `models`.',
          [here],
        ),
      );
    }
    return key.length === 0 && others.length === 0;
  }
  const short = model.rules.filter(
    (rule) =>
      unselected.some((lack) => lack.rule === rule) || fit.conditional.includes(rule.target.key),
  );
  if (short.length === 0) return others.length === 0;
  const fields = short.flatMap((rule) => {
    const { missing, fields: [holder] = [] } =
      unselected.find((lack) => lack.rule === rule)?.mismatch ?? {};
    if (holder && missing !== undefined) return `${holder.key}.${missing}`;
    return rule.options.from ?? rule.reads ?? fieldName(model, rule.target.key);
  });
  const verb = unselected.length > 0 ? 'does not select' : 'does not always select';
  const message = `\`${operation.name}\` ${verb} ${listed(fields)}, which the model \`${model.name}\` needs.`;
  const needs = short.map(({ target }) => ({
    message: `The ${model.targets.noun} \`${target.name}\`.`,
    at: target.at,
  }));
  const hint =
    'Select it, or mark the entry `partial: true` to update only the columns that it has.';
  linker.error('link/incomplete-selection', message, inside(at, 'remote'), hint, [here, ...needs]);
  return false;
}

function fieldName(model: LinkedModel, key: string): string {
  const value = model.assignments?.find((assignment) => assignment.key === key)?.value;
  return (value?.kind === 'field' ? value.path[0]?.key : undefined) ?? key;
}
