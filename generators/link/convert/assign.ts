import type { FieldOptions } from '../../config/model-config.js';
import type { Argument, Assignment, Constant, Conversion, Primitive } from '../../ir/mapping.js';
import type { ConfigPlace, UserExport } from '../../ir/source.js';
import { coreOf } from '../../ir/shapes.js';
import { convertByValues, isScalar } from './convert-scalar.js';
import { assignField, branded, convert, takesNull, type ConversionScope } from './convert.js';
import { findSource, type findPath, type FoundPath } from './find-path.js';
import { describe, type LinkType, type LinkField } from './link-type.js';
import { Mismatch } from './mismatch.js';

/**
 * Where one column or property gets its value. It is checked against the schema and each selection.
 */
export interface Rule {
  readonly target: LinkField;
  readonly options: FieldOptions;
  readonly isId: boolean;
  /** For a `map` function that takes the whole object: the fields that its parameter requires. */
  readonly reads?: readonly string[];
  /** Its entry in `fields`, when it has one. */
  readonly at?: ConfigPlace;
}

export type PathFinder = typeof findPath;

export function assign(
  rule: Rule,
  source: LinkType,
  scope: ConversionScope,
  find: PathFinder = findSource,
): Assignment | Mismatch {
  const { target, options } = rule;
  const { key } = target;
  if (options.parent !== undefined) return { key, value: { kind: 'parent' } };
  if (options.value !== undefined) {
    const value = constantFor(options.value, rule, scope);
    return value instanceof Mismatch ? value : { key, value };
  }
  const locate = (path: string): FoundPath | Mismatch => find(source, path, scope.api);
  if (options.map !== undefined) return assignCall(rule, options.map, locate, scope);

  const found = locate(options.from?.[0] ?? target.name);
  if (found instanceof Mismatch) return found;
  const conversion = options.values
    ? byValues(found.field.shape, target.shape, options.values, scope)
    : convert(found.field.shape, target.shape, rule.isId, scope);
  if (conversion instanceof Mismatch) return conversion.at(found.field);
  const fallback =
    options.fallback === undefined ? undefined : constantFor(options.fallback, rule, scope);
  if (fallback instanceof Mismatch) return fallback;
  const otherwise = fallback ?? (options.required ? { kind: 'throw' as const } : undefined);
  return assignField(target, found, conversion, scope.api, otherwise);
}

function byValues(
  source: LinkType,
  target: LinkType,
  values: Readonly<Record<string, Primitive>>,
  scope: ConversionScope,
): Conversion | Mismatch {
  const [from, to] = [coreOf(source, scope.api).type, coreOf(target, scope.api).type];
  if (from.kind === 'branded') return byValues(from.inner, target, values, scope);
  if (to.kind === 'branded') return branded(byValues(from, to.inner, values, scope));
  return convertByValues(from, values, (value) => {
    if (value === null) return takesNull(target, scope.api);
    const conversion = convert({ kind: 'enum', values: [value] }, to, false, scope);
    return (
      !(conversion instanceof Mismatch) && ['same', 'unchecked', 'toJson'].includes(conversion.kind)
    );
  });
}

function assignCall(
  { target, options, reads = [] }: Rule,
  map: UserExport,
  locate: (path: string) => FoundPath | Mismatch,
  scope: ConversionScope,
): Assignment | Mismatch {
  const missing = reads.map(locate).find((found) => found instanceof Mismatch);
  if (missing !== undefined) return missing;
  const taken: Argument[] = [];
  for (const found of (options.from ?? []).map(locate)) {
    if (found instanceof Mismatch) return found;
    const { type } = coreOf(found.field.shape, scope.api);
    taken.push({ path: found.steps, ...(isScalar(type) && { accepts: type }) });
  }
  return { key: target.key, value: { kind: 'call', map, arguments: taken } };
}

function constantFor(value: unknown, rule: Rule, scope: ConversionScope): Constant | Mismatch {
  const { shape } = rule.target;
  const { type } = coreOf(shape, scope.api);
  const mismatch = new Mismatch(
    'link/type-mismatch',
    `${JSON.stringify(value)} is not ${describe(type)}`,
  );
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') {
    if (value !== null && type.kind === 'jsonText')
      return { kind: 'constant', value: JSON.stringify(value), conversion: { kind: 'unchecked' } };
    const kinds = ['json', 'opaque', 'unknown', Array.isArray(value) ? 'list' : 'object'];
    const fits = value === null ? takesNull(shape, scope.api) : kinds.includes(type.kind);
    return fits ? { kind: 'constant', value, conversion: { kind: 'unchecked' } } : mismatch;
  }
  if (type.kind === 'date' && Number.isNaN(new Date(value as string).getTime())) return mismatch;
  const conversion = convert({ kind: 'enum', values: [value] }, shape, false, scope);
  return conversion instanceof Mismatch ? mismatch : { kind: 'constant', value, conversion };
}
