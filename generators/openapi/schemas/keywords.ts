import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { Checks } from '../../ir/openapi.js';
import type { Description } from '../document/description.js';
import type { Node } from '../document/node.js';
import { isNullType } from './nullability.js';

export type Literal = string | number | boolean;

const TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object'];
const OBJECT_KEYWORDS = ['properties', 'additionalProperties', 'patternProperties'];
const LIST_KEYWORDS = ['items', 'prefixItems'];
const HOLDING_KEYWORDS = [...OBJECT_KEYWORDS, ...LIST_KEYWORDS];

/** Whether the schema's own keywords do more than name a type, add checks or describe. */
export function isShaping(part: Node): boolean {
  if (part.value === false || part.list('required').length > 0) return true;
  return holdsSchemas(part) || (part.get('enum') ?? part.get('const')) !== undefined;
}

/** Whether it has properties or items. */
export function holdsSchemas(part: Node): boolean {
  return HOLDING_KEYWORDS.some((keyword) => part.get(keyword) !== undefined);
}

/** The types other than `null` that all parts allow; nothing when any value will do. */
export function typesOf(parts: readonly Node[], description: Description): string[] | undefined {
  let types: string[] | undefined;
  for (const part of parts) {
    if (part.value === false) return [];
    const type = part.get('type');
    if (type === undefined) continue;
    const own = (type.isList ? type.items : [type]).flatMap((name) => typeName(name, description));
    types = types === undefined ? own : types.flatMap((name) => common(name, own));
  }
  if (types !== undefined) return types;
  const has = (keyword: string): boolean => parts.some((part) => part.get(keyword) !== undefined);
  if (OBJECT_KEYWORDS.some(has)) return ['object'];
  if (LIST_KEYWORDS.some(has)) return ['array'];
  if (parts.some((part) => part.list('required').length > 0)) return ['object'];
  // ASP.NET Core leaves the type out of a number that it can also read from a string.
  const format = parts.findLast((part) => part.get('format'))?.text('format') ?? '';
  if (/^u?int(8|16|32|64)$/.test(format)) return ['integer'];
  if (/^(float|double)$/.test(format)) return ['number'];
  return format === 'binary' ? ['string'] : undefined;
}

function typeName(node: Node, description: Description): string[] {
  if (isNullType(node)) return [];
  if (node.value === 'file') return ['string'];
  if (TYPES.includes(node.spelling)) return [node.spelling];
  const message =
    typeof node.value === 'object'
      ? '`type` must be the name of a type, or a list of them.'
      : `\`${node.spelling}\` is not a type.`;
  const hint = didYouMean(node.spelling, TYPES) ?? `The types are ${TYPES.join(', ')} and null.`;
  description.invalid(node, message, hint);
  return [];
}

function common(name: string, others: readonly string[]): string[] {
  if (others.includes(name)) return [name];
  const isNumeric = (type: string): boolean => type === 'number' || type === 'integer';
  return isNumeric(name) && others.some(isNumeric) ? ['integer'] : [];
}

/** The values that every `enum` and `const` allows; nothing when literal types cannot say it. */
export function literalsOf(
  parts: readonly Node[],
  types: readonly string[] | undefined,
  description: Description,
): Literal[] | undefined {
  let literals: Literal[] | undefined;
  for (const part of parts) {
    const constant = part.get('const');
    const listed = description.follow(part.get('enum'));
    const given = constant === undefined ? description.itemsOf(listed) : [constant];
    // An empty `enum` is what generators write when all of its values are private.
    if (given.length === 0) continue;
    const own = given.filter(({ value }) => value !== null).map((node) => literalOf(node, types));
    if (!own.every((value) => value !== undefined)) continue;
    const allowed = new Set(own);
    literals = literals?.filter((value) => allowed.has(value)) ?? [...allowed];
  }
  return literals;
}

/** Goes by the declared type, since `enum: [1.0, true]` under `type: string` means text. */
function literalOf(node: Node, types: readonly string[] | undefined): Literal | undefined {
  const { value } = node;
  if (typeof value === 'object') return undefined;
  const fits = (type: string): boolean =>
    types === undefined || types.includes(type) || (type === 'number' && types.includes('integer'));
  if (!fits(typeof value)) return fits('string') ? node.spelling : undefined;
  return typeof value === 'number' && !(Math.abs(value) <= Number.MAX_SAFE_INTEGER)
    ? undefined
    : value;
}

/** The tightest checks of all parts, as a key to spread into a schema. */
export function checksOf(
  parts: readonly Node[],
  minKeyword: string,
  maxKeyword: string,
): { checks?: Checks } {
  let checks: { -readonly [Key in keyof Checks]: Checks[Key] } | undefined;
  const bound = (key: 'min' | 'max' | 'above' | 'below', value: number | undefined): void => {
    if (value === undefined) return;
    const tightest = key === 'min' || key === 'above' ? Math.max : Math.min;
    (checks ??= {})[key] = tightest(value, checks[key] ?? value);
  };
  for (const part of parts) {
    const format = holdsBytes(part) ? 'binary' : part.text('format')?.toLowerCase();
    const pattern = part.text('pattern');
    if (format !== undefined) (checks ??= {}).format = format;
    if (pattern !== undefined) (checks ??= {}).pattern = pattern;
    bound(part.flag('exclusiveMinimum') === true ? 'above' : 'min', part.number(minKeyword));
    bound(part.flag('exclusiveMaximum') === true ? 'below' : 'max', part.number(maxKeyword));
    if (minKeyword === 'minimum') {
      bound('above', part.number('exclusiveMinimum'));
      bound('below', part.number('exclusiveMaximum'));
    }
  }
  return checks === undefined ? {} : { checks };
}

/** 2.0's and 3.1's ways to say `format: binary`. */
function holdsBytes(part: Node): boolean {
  const mediaType = part.text('contentMediaType');
  if (mediaType === undefined) return part.text('type') === 'file';
  return part.get('contentEncoding') === undefined && !/^text\/|json$|xml$/.test(mediaType);
}
