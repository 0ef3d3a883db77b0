import type { FieldOptions } from '../../config/model-config.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { ConfigPlace } from '../../ir/source.js';
import type { Rule } from '../convert/assign.js';
import { looksLikeId } from '../convert/convert.js';
import { matching } from '../convert/find-path.js';
import { listed, type LinkField } from '../convert/link-type.js';
import { inside, keyOf, type Linker } from '../linker.js';

/** The columns of a table, or the properties of a type. */
export interface Targets {
  /** Such as ``The table `dessert` ``. */
  readonly owner: string;
  readonly noun: 'column' | 'property' | 'field' | 'parameter';
  readonly fields: readonly LinkField[];
  /** The names of the columns that are in the primary key or in a foreign key. */
  readonly ids?: readonly string[];
}

/** Each list holds the options of a field that may be used together. */
const WAYS = [
  ['local'],
  ['parent'],
  ['value'],
  ['map', 'from'],
  ['from', 'fallback', 'values'],
  ['from', 'required', 'values'],
];

export function findTarget(
  targets: Targets,
  name: string,
  at: ConfigPlace,
  linker: Linker,
): LinkField | undefined {
  const { owner, noun, fields } = targets;
  const target =
    fields.find(({ key }) => key === name) ?? matching(fields, name, (field) => field.name)[0];
  if (target !== undefined) return target;
  const hint = didYouMean(
    name,
    fields.map((field) => field.name),
  );
  return linker.error('link/unknown-column', `${owner} has no ${noun} \`${name}\`.`, at, hint);
}

/** A rule for each target, with the options that `fields` has for it. */
export function fieldRules(
  targets: Targets,
  fields: Readonly<Record<string, FieldOptions>>,
  fieldsAt: ConfigPlace,
  linker: Linker,
): Rule[] {
  const given = new Map<LinkField, { options: FieldOptions; at: ConfigPlace }>();
  for (const [name, options] of Object.entries(fields)) {
    const at = inside(fieldsAt, name);
    const target = findTarget(targets, name, keyOf(at), linker);
    checkOptions(options, at, linker);
    if (target !== undefined) given.set(target, { options, at });
  }
  return targets.fields.map((target) => {
    const { options = {}, at } = given.get(target) ?? {};
    const isId = looksLikeId(target.name) || (targets.ids?.includes(target.name) ?? false);
    const reads = options.map && !options.from ? linker.userTypes.reads(options.map) : undefined;
    return { target, options, isId, ...(at && { at }), ...(reads && { reads }) };
  });
}

function checkOptions(options: FieldOptions, at: ConfigPlace, linker: Linker): void {
  const keys = Object.entries(options)
    .filter(
      ([key, value]) =>
        value !== undefined && (value !== false || key === 'value' || key === 'fallback'),
    )
    .map(([key]) => key);
  if (!WAYS.some((way) => keys.every((key) => way.includes(key)))) {
    linker.error('link/invalid-option', `${listed(keys)} cannot be used together.`, at);
  } else if (options.map === undefined && (options.from?.length ?? 0) > 1) {
    linker.error('link/invalid-option', 'Several fields need a `map` function to join them.', at);
  }
}
