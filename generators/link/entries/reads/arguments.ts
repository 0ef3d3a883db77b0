import type { Shape } from '../../../ir/api.js';
import type { Assignment } from '../../../ir/mapping.js';
import type { ItemField, Path } from '../../../ir/reads.js';
import { coreOf } from '../../../ir/shapes.js';
import type { EntrySite } from '../entry-site.js';
import { sourceOf } from './result-tree.js';

/** An argument that is no object of further arguments. */
export interface Leaf {
  readonly path: Path;
  readonly dotted: string;
  readonly name: string;
  readonly type: Shape;
  readonly isRequired: boolean;
}

const SIZE = /^(limit|first|count|size|take|top|per_?page|page_?size|max_?results)$/i;
const ORDER = /^(sort|order|direction|sort_?(by|order|direction|dir|key)|order_?by|reverse)$/i;

/** OpenAPI's groups that say how to answer, and not what with. */
export function asideGroups({ api }: EntrySite): string[] {
  return api.protocol === 'openapi' ? ['headers', 'cookies'] : [];
}

export function leavesOf(site: EntrySite): Leaf[] {
  const walk = (shape: Shape, path: Path, isRequired: boolean): Leaf[] => {
    const { type } = coreOf(shape, site.api);
    if (type.kind !== 'object' || path.length > 2)
      return [{ path, dotted: path.join('.'), name: path.at(-1) ?? '', type, isRequired }];
    return type.fields.flatMap((field) =>
      walk(field.shape, [...path, field.key], isRequired && !field.optional),
    );
  };
  const aside = asideGroups(site);
  return walk(site.operation.arguments, [], true).filter(
    ({ path }) => !aside.includes(path[0] ?? ''),
  );
}

export function isIdName(name: string): boolean {
  return /(^|_)id$|[a-z]I[dD]$/.test(name) || name === 'ID';
}

/** Whether an argument says whose list it is, as a parent's key does. */
export function isScope({ path, name, isRequired }: Leaf, { api }: EntrySite): boolean {
  return (api.protocol === 'openapi' && path[0] === 'path') || (isRequired && isIdName(name));
}

export function dottedSources(assignments: readonly Assignment[]): string[] {
  return assignments.flatMap((assignment) => sourceOf(assignment)?.join('.') ?? []);
}

/** The arguments with which a read still gives the whole of one list. A page size needs paging. */
export function unfilteredArguments(site: EntrySite, named: readonly string[]): string[] {
  const isPaged = site.options.paging !== undefined;
  const neutral = leavesOf(site).filter(
    (leaf) =>
      isScope(leaf, site) ||
      leaf.path.some((key) => ORDER.test(key)) ||
      (isPaged && SIZE.test(leaf.name)),
  );
  return [...new Set([...named, ...neutral.map(({ dotted }) => dotted), ...asideGroups(site)])];
}

/** How a field's value goes into an argument, or nothing if it cannot. */
export function asArgument(from: Path, field: Shape, argument: Shape): ItemField | undefined {
  const [given, wanted] = [field.kind, argument.kind];
  const kinds = ['string', 'number', 'bigint', 'date'] as const;
  if (given === 'unknown' || wanted === 'unknown') return { from };
  const as = kinds.find((kind) => kind === wanted);
  if (!as || !kinds.some((kind) => kind === given)) return undefined;
  // A number does not say whether it counts seconds or milliseconds.
  if (given !== wanted && [given, wanted].includes('date') && ![given, wanted].includes('string'))
    return undefined;
  return given === wanted ? { from } : { from, as };
}
