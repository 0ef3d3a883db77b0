import type { Shape } from '../../ir/api.js';
import type { Conversion, Primitive, ScalarConversion } from '../../ir/mapping.js';
import { caseless } from '../../ir/names.js';
import { describe, listed, type LinkType } from './link-type.js';
import { Mismatch } from './mismatch.js';

type Kind = LinkType['kind'] | 'integer';

/** What each kind of source can become. */
const CONVERSIONS: Partial<Record<Kind, Partial<Record<Kind, ScalarConversion>>>> = {
  string: { string: 'same', date: 'toDate' },
  integer: { integer: 'same', number: 'same', bigint: 'toBigint', date: 'toDate' },
  number: { number: 'same' },
  bigint: { bigint: 'same' },
  boolean: { boolean: 'same', integer: 'booleanToNumber' },
  date: { date: 'same', string: 'dateToString', integer: 'dateToNumber', number: 'dateToNumber' },
  binary: { binary: 'same' },
};

/** Further conversions for ids, whose digits may be text on one side and a number on the other. */
const ID_CONVERSIONS: typeof CONVERSIONS = {
  string: { integer: 'toInteger', number: 'toInteger', bigint: 'toBigint' },
  integer: { string: 'toString' },
  number: { string: 'toString', integer: 'toInteger' },
  bigint: { string: 'toString', integer: 'toInteger' },
};

export function isScalar(type: LinkType): type is Shape {
  return type.kind === 'enum' || type.kind === 'custom' || type.kind in CONVERSIONS;
}

/** Converts between two types without wrappers, of which the source is a scalar. */
export function convertScalar(from: Shape, to: LinkType, isId: boolean): Conversion | Mismatch {
  if (to.kind === 'enum') return convertToEnum(from, to.values);
  const accepts = widened(from);
  if (to.kind === 'custom') {
    const stored = { text: ['string'], integer: ['integer'], real: ['integer', 'number'] };
    const kinds = Object.entries(stored).find(([storage]) => storage === to.storage)?.[1];
    if (kinds?.includes(kindOf(accepts))) return { kind: 'decode', adapter: to.adapter, accepts };
  }
  const [source, target] = [kindOf(accepts), kindOf(to)];
  if ('decimal' in to && /^(integer|number|bigint)$/.test(source))
    return { kind: 'toString', accepts, isDecimal: source === 'number' };
  if ('decimal' in from && target === 'number') return { kind: 'toNumber', accepts };
  if ('decimal' in from && target === 'integer') return { kind: 'toInteger', accepts };
  const kind =
    CONVERSIONS[source]?.[target] ?? (isId ? ID_CONVERSIONS[source]?.[target] : undefined);
  return kind === undefined ? mismatch(from, to) : { kind, accepts };
}

/** Converts by the user's own table of values. */
export function convertByValues(
  from: LinkType,
  values: Readonly<Record<string, Primitive>>,
  fits: (value: Primitive) => boolean,
): Conversion | Mismatch {
  const known =
    from.kind === 'boolean' ? [false, true] : from.kind === 'enum' ? from.values : undefined;
  if (!isScalar(from) || (!known && from.kind !== 'string' && from.kind !== 'number')) {
    return new Mismatch(
      'link/type-mismatch',
      `\`values\` cannot list every case of ${describe(from)}`,
    );
  }
  const given = Object.keys(values);
  const strangers = given.filter((key) => known?.every((value) => String(value) !== key));
  if (strangers.length > 0) {
    return new Mismatch(
      'link/enum-mismatch',
      `the field is never ${listed(strangers)}`,
      `It is ${describe(from)}.`,
    );
  }
  const sources = known ?? given.map((key) => (from.kind === 'number' ? Number(key) : key));
  const pairs = sources.map((source): [Primitive, Primitive] => {
    const listedValue = given.includes(String(source)) ? values[String(source)] : undefined;
    return [source, listedValue === undefined ? source : listedValue];
  });
  const strays = pairs.filter(([, target]) => !fits(target)).map(([, target]) => String(target));
  if (strays.length === 0) return { kind: 'lookup', pairs, accepts: from };
  return new Mismatch(
    'link/enum-mismatch',
    `it has no place for ${listed(strays)}`,
    'Map each in `values`.',
  );
}

export function mismatch(from: LinkType, to: LinkType): Mismatch {
  const isStructure = from.kind === 'list' || from.kind === 'object';
  const hint =
    isStructure && to.kind === 'string'
      ? 'Name a field inside it in `fields`, or declare the column `AS Json`.'
      : 'Change the type, or convert the value with `values` or `map` in `fields`.';
  return new Mismatch('link/type-mismatch', `${describe(from)} does not fit ${describe(to)}`, hint);
}

function convertToEnum(from: Shape, members: readonly Primitive[]): Conversion | Mismatch {
  if (from.kind === 'boolean' && members.includes(0) && members.includes(1)) {
    return {
      kind: 'lookup',
      pairs: [
        [false, 0],
        [true, 1],
      ],
      accepts: from,
    };
  }
  if (from.kind !== 'enum') {
    const reason = `${describe(from)} need not be one of ${listed(members.map(String))}`;
    return new Mismatch(
      'link/enum-mismatch',
      reason,
      'List the values that you expect in `values`.',
    );
  }
  if (from.values.every((value) => members.includes(value))) return { kind: 'same', accepts: from };
  const pairs: [Primitive, Primitive][] = [];
  const strays: string[] = [];
  for (const value of from.values) {
    const alike = members.filter(
      (member) => typeof member === 'string' && caseless(member) === caseless(String(value)),
    );
    const [member, other] = members.includes(value) ? [value] : alike;
    if (member === undefined || other !== undefined) strays.push(String(value));
    else pairs.push([value, member]);
  }
  if (strays.length === 0) return { kind: 'lookup', pairs, accepts: from };
  const reason = `${listed(strays)} ${strays.length > 1 ? 'are' : 'is'} not among ${listed(members.map(String))}`;
  return new Mismatch(
    'link/enum-mismatch',
    reason,
    'Add the missing members, or map them with `values`.',
  );
}

/** An enum as the primitive that its members share. */
function widened(shape: Shape): Shape {
  if (shape.kind !== 'enum') return shape;
  const { values } = shape;
  if (values.every((value) => typeof value === 'string')) return { kind: 'string' };
  if (values.every((value) => typeof value === 'boolean')) return { kind: 'boolean' };
  const isNumeric = values.every((value) => typeof value === 'number');
  return isNumeric ? { kind: 'number', integer: values.every(Number.isInteger) } : shape;
}

function kindOf(type: LinkType): Kind {
  return type.kind === 'number' && type.integer ? 'integer' : type.kind;
}
