import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { ApiIr } from '../../ir/api.js';
import type { Step } from '../../ir/mapping.js';
import { caseless } from '../../ir/names.js';
import { coreOf } from '../../ir/shapes.js';
import { commonFields } from './common-fields.js';
import { listed, type LinkType, type LinkField } from './link-type.js';
import { Mismatch } from './mismatch.js';

export interface FoundPath {
  readonly steps: readonly Step[];
  readonly field: LinkField;
}

/** The items with exactly this name or, failing those, with this name in another case style. */
export function matching<Item>(
  items: readonly Item[],
  name: string,
  nameOf: (item: Item) => string,
): Item[] {
  const exact = items.filter((item) => nameOf(item) === name);
  const wanted = caseless(name);
  if (exact.length > 0 || wanted === '') return exact;
  return items.filter((item) => caseless(nameOf(item)) === wanted);
}

/** Follows a dotted path of fields, by their names in the schema or by their keys in the value. */
export function findPath(
  root: LinkType,
  path: string,
  api: ApiIr,
  by: 'name' | 'key' = 'name',
  entersUnions = false,
): FoundPath | Mismatch {
  const { type } = coreOf(root, api);
  const fields: readonly LinkField[] = entersUnions
    ? commonFields(type, api)
    : type.kind === 'object'
      ? type.fields
      : [];
  // A field's own name may hold a dot.
  const isWhole = fields.some((field) => field[by] === path);
  const [first = '', ...rest] = isWhole ? [path] : path.split('.');
  const named = matching(fields, first, (field) => field[by]);
  const unaliased = named.filter((field) => field.key === field.name);
  const found = unaliased.length > 0 ? unaliased : named;
  const [field] = found;
  if (field === undefined) {
    const hint = didYouMean(
      first,
      fields.map((other) => other[by]),
    );
    return new Mismatch('link/unknown-field', `there is no field \`${first}\``, hint, [], first);
  }
  if (found.length > 1) {
    const reason = `${listed(found.map(({ key }) => key))} ${found.length === 2 ? 'both' : 'all'} match \`${first}\``;
    return new Mismatch(
      'link/ambiguous-field',
      reason,
      'Name the one that you mean in `fields`.',
      found,
    );
  }
  const { nullable } = coreOf(field.shape, api);
  const step = { key: field.key, optional: field.optional, nullable };
  if (rest.length === 0) return { steps: [step], field };
  const inner = findPath(field.shape, rest.join('.'), api, by, entersUnions);
  return inner instanceof Mismatch ? inner.at(field) : { ...inner, steps: [step, ...inner.steps] };
}

/** Finds what feeds a column or property, which may be a field that every member of a union has. */
export function findSource(root: LinkType, path: string, api: ApiIr): FoundPath | Mismatch {
  return findPath(root, path, api, 'name', true);
}

/** Finds an argument. OpenAPI's `path.`, `query.` or `body.` may be left out. */
export function findArgument(root: LinkType, path: string, api: ApiIr): FoundPath | Mismatch {
  const direct = findPath(root, path, api);
  if (!(direct instanceof Mismatch) || api.protocol !== 'openapi') return direct;
  let mismatch = direct;
  for (const group of ['path', 'query', 'body']) {
    const found = findPath(root, `${group}.${path}`, api);
    if (!(found instanceof Mismatch)) return found;
    if (mismatch.hint === undefined && found.fields.length > 0) mismatch = found;
  }
  return mismatch;
}

export function mayBeNullish(steps: readonly Step[]): boolean {
  return steps.some((step) => step.optional || step.nullable);
}

export function dotted(steps: readonly Step[]): string {
  return steps.map((step) => step.key).join('.');
}
