import type { ApiIr } from '../../ir/api.js';
import type { Assignment, Conversion, FieldValue } from '../../ir/mapping.js';
import { words } from '../../ir/names.js';
import { coreOf, type Core } from '../../ir/shapes.js';
import { convertScalar, isScalar, mismatch } from './convert-scalar.js';
import { dotted, findPath, mayBeNullish, type FoundPath } from './find-path.js';
import type { LinkType, LinkField, LinkObject } from './link-type.js';
import { Mismatch } from './mismatch.js';

/** The API and the models that a conversion may refer to. */
export interface ConversionScope {
  readonly api: ApiIr;
  /** Why the model's mapper cannot take this value, if it cannot. */
  checkModel(name: string, source: Core<LinkType>): Mismatch | undefined;
  /** The properties of a model, for mapping it back. */
  modelType(name: string): LinkType;
}

const DEEPEST = 16;

export function looksLikeId(name: string): boolean {
  return /^ids?$/i.test(words(name).at(-1) ?? '');
}

/** Converts a value that is not null. */
export function convert(
  source: LinkType,
  target: LinkType,
  isId: boolean,
  scope: ConversionScope,
  depth = 0,
): Conversion | Mismatch {
  const core = coreOf(source, scope.api);
  const from = core.type;
  const to = coreOf(target, scope.api).type;
  if (from.kind === 'branded') return convert(from.inner, to, isId, scope, depth);
  if (to.kind === 'branded') return branded(convert(source, to.inner, isId, scope, depth));
  if (to.kind === 'json') return { kind: 'toJson', accepts: { kind: 'unknown' } };
  if (to.kind === 'jsonText' && from.kind === 'string') return { kind: 'same', accepts: from };
  if (to.kind === 'jsonText') return { kind: 'toJsonText', accepts: { kind: 'unknown' } };
  // An adapter's result and an opaque target are left for TypeScript to check in the generated code.
  if (isScalar(from) && (from.kind === 'custom' || to.kind === 'opaque'))
    return { kind: 'same', accepts: from };
  if (to.kind === 'unknown' || to.kind === 'opaque' || from.kind === 'opaque' || depth > DEEPEST) {
    return { kind: 'unchecked' };
  }
  if (to.kind === 'model')
    return scope.checkModel(to.name, core) ?? { kind: 'model', name: to.name };
  if (from.kind === 'model') return convert(scope.modelType(from.name), to, isId, scope, depth + 1);
  if (from.kind === 'union' || to.kind === 'union') return convertUnion(from, to, scope, depth);
  if (isScalar(from)) return convertScalar(from, to, isId);
  if (from.kind === 'list' && to.kind === 'list') {
    const nullableItems = coreOf(from.item, scope.api).nullable;
    if (nullableItems && !takesNull(to.item, scope.api)) {
      return new Mismatch(
        'link/nullable-field',
        'its items may be null',
        'Filter them with `map`.',
      );
    }
    const item = convert(from.item, to.item, isId, scope, depth + 1);
    return item instanceof Mismatch ? item : { kind: 'list', item, nullableItems };
  }
  if (from.kind === 'object' && to.kind === 'object') return convertObject(from, to, scope, depth);
  return mismatch(from, to);
}

export function branded(inner: Conversion | Mismatch): Conversion | Mismatch {
  return inner instanceof Mismatch ? inner : { kind: 'brand', inner };
}

export function takesNull(type: LinkType, api: ApiIr): boolean {
  const core = coreOf(type, api);
  return core.nullable || core.type.kind === 'unknown';
}

/**
 * Assigns a field to a target, and decides what the target gets when the field is null or absent.
 */
export function assignField(
  target: LinkField,
  found: FoundPath,
  conversion: Conversion,
  api: ApiIr,
  otherwise?: FieldValue['otherwise'],
): Assignment | Mismatch {
  const { key } = target;
  const value: FieldValue = { kind: 'field', path: found.steps, conversion };
  if (!mayBeNullish(found.steps)) return { key, value };
  if (otherwise !== undefined) return { key, value: { ...value, otherwise } };
  if (takesNull(target.shape, api)) return { key, value };
  if (target.optional) return { key, value, omitted: 'nullish' };
  const isNullable = found.steps.some((step) => step.nullable);
  return new Mismatch(
    'link/nullable-field',
    `\`${dotted(found.steps)}\` may be ${isNullable ? 'null' : 'absent'}`,
    'Allow null there, or give it a `fallback` or `required: true` in `fields`.',
    [found.field],
  );
}

function convertObject(
  from: LinkObject,
  to: LinkObject,
  scope: ConversionScope,
  depth: number,
): Conversion | Mismatch {
  if (to.rest !== undefined && to.fields.length === 0) return { kind: 'unchecked' };
  const assignments: Assignment[] = [];
  for (const target of to.fields) {
    const found = findPath(from, target.name, scope.api);
    if (found instanceof Mismatch) {
      if (found.isAbsence && target.optional) continue;
      return found;
    }
    const isId = looksLikeId(target.name);
    const conversion = convert(found.field.shape, target.shape, isId, scope, depth + 1);
    if (conversion instanceof Mismatch) return conversion.at(found.field);
    const assignment = assignField(target, found, conversion, scope.api);
    if (assignment instanceof Mismatch) return assignment;
    assignments.push(assignment);
  }
  return { kind: 'object', assignments };
}

/**
 * A union is never converted. It is accepted if each member already fits a member of the target.
 */
function convertUnion(
  from: LinkType,
  to: LinkType,
  scope: ConversionScope,
  depth: number,
): Conversion | Mismatch {
  const membersOf = (type: LinkType): readonly LinkType[] =>
    type.kind === 'union' ? type.members : [type];
  const hasPlace = (source: LinkType): boolean =>
    membersOf(to).some((target) => passesAsItIs(convert(source, target, false, scope, depth + 4)));
  return membersOf(from).every(hasPlace) ? { kind: 'unchecked' } : mismatch(from, to);
}

function passesAsItIs(conversion: Conversion | Mismatch): boolean {
  if (conversion instanceof Mismatch) return false;
  if (conversion.kind === 'list') return passesAsItIs(conversion.item);
  if (conversion.kind !== 'object') return ['same', 'unchecked'].includes(conversion.kind);
  return conversion.assignments.every(
    ({ key, value }) =>
      value.kind === 'field' && dotted(value.path) === key && passesAsItIs(value.conversion),
  );
}
