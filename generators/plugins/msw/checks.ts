import RandExp from 'randexp';
import * as z from 'zod/mini';
import type { Checks, Shape } from '../api/index.js';
import { regExpOf } from '../shapes.js';

const CHOICES = 12;
const TRIES = 400;

/** The formats that the validators check, each with some texts of different lengths. */
const FORMATS = new Map<string, readonly [z.ZodMiniType, (count: number) => string[]]>([
  [
    'date-time',
    [
      z.iso.datetime({ offset: true, local: true }),
      (n) =>
        ['Z', '.000Z', '', '+00:00', '.000000Z'].map((end) => `2024-03-${10 + n}T12:00:00${end}`),
    ],
  ],
  ['date', [z.iso.date(), (n) => [`2024-03-${10 + n}`]]],
  ['email', [z.email({ pattern: /.@./ }), (n) => [`user${n}@example.com`, `${n}@a.test`]]],
  ['uuid', [z.guid(), (n) => [`${10_000_000 + n}-0000-4000-8000-000000000000`]]],
  ['uri', [z.url(), (n) => [`https://example.com/${n}`, `http://a.test/${n}`]]],
  ['ipv4', [z.ipv4(), (n) => [`192.0.2.${n + 1}`]]],
  ['ipv6', [z.ipv6(), (n) => [`2001:db8::${n + 1}`]]],
]);

function isWithin(size: number, { min, max, above, below }: Checks = {}): boolean {
  return !(
    size < (min ?? size) ||
    size > (max ?? size) ||
    size <= (above ?? NaN) ||
    size >= (below ?? NaN)
  );
}

function meets(text: string, checks: Checks = {}): boolean {
  const [format] = FORMATS.get(checks.format ?? '') ?? [];
  return (
    isWithin(text.length, checks) &&
    format?.safeParse(text).success !== false &&
    regExpOf(checks.pattern)?.test(text) !== false
  );
}

/** Whether the runtime's own text could miss the checks: it knows no patterns, and cuts to length. */
export function needsChoices({ format = '', pattern, min = 0, max = Infinity }: Checks): boolean {
  return regExpOf(pattern) !== undefined || (FORMATS.has(format) && (min > 7 || max < 36));
}

/** Some texts that meet all the checks; none if none was found. */
export function textChoices(checks: Checks): string[] {
  const found = new Set<string>();
  const offer = (text: string): void => {
    if (found.size < CHOICES && meets(text, checks)) found.add(text);
  };
  const { min = 0, max = Infinity } = checks;
  for (let count = 0; count < CHOICES; count++) {
    const texts = FORMATS.get(checks.format ?? '')?.[1](count) ?? [
      `text${count}`,
      `Aa1!text${count}`,
    ];
    const fitting = texts
      .flatMap((text) => [text, text.padEnd(min, 'x')])
      .find((text) => meets(text, checks));
    if (fitting !== undefined) offer(fitting);
  }
  const maker = makerOf(checks.pattern);
  for (let tries = 0; maker && tries < TRIES && found.size < CHOICES; tries++) {
    maker.max = Math.min(max, tries % 2 === 0 ? 8 + min : 2 * min + 1);
    const text = maker.gen();
    // Empty or tiny texts make poor ids, so they are the last resort.
    if (text.length > 2 || tries > TRIES / 2) offer(text.padEnd(min, text.at(-1)));
  }
  return [...found];
}

function makerOf(pattern: string | undefined): RandExp | undefined {
  if (regExpOf(pattern) === undefined) return undefined;
  try {
    // randexp knows no Unicode classes or named groups. What it makes is checked against the original.
    const plain = (pattern ?? '')
      .replace(/\\p\{Lu\}/g, 'A')
      .replace(/\\p\{N\w*\}/g, '\\d')
      .replace(/\\p\{[\w=]+\}/g, 'a')
      .replace(/\(\?<\w+>/g, '(');
    const maker = new RandExp(plain);
    let state = 1;
    maker.randInt = (from, to) =>
      from + ((state = (state * 48_271) % 0x7fffffff) % (to - from + 1));
    return maker;
  } catch {
    return undefined;
  }
}

/** Whether an example is a value of the shape. `named` gives the shape that a `ref` names. */
export function fits(value: unknown, shape: Shape, named: (name: string) => Shape): boolean {
  switch (shape.kind) {
    case 'unknown':
      return true;
    case 'boolean':
      return typeof value === 'boolean';
    case 'string':
      return typeof value === 'string' && meets(value, shape.checks);
    case 'number':
      return (
        typeof value === 'number' &&
        (shape.integer ? Number.isSafeInteger(value) : Number.isFinite(value)) &&
        isWithin(value, shape.checks)
      );
    case 'enum':
      return shape.values.some((one) => one === value);
    case 'nullable':
      return value === null || fits(value, shape.inner, named);
    case 'ref':
      return fits(value, named(shape.name), named);
    case 'union':
      return shape.members.some((member) => fits(value, member, named));
    case 'list':
      return (
        Array.isArray(value) &&
        isWithin(value.length, shape.checks) &&
        value.every((item) => fits(item, shape.item, named))
      );
    case 'object': {
      if (typeof value !== 'object' || value === null || Array.isArray(value)) return false;
      const shapes = new Map(shape.fields.map((field) => [field.key, field.shape]));
      return (
        shape.fields.every(({ key, optional }) => optional || Object.hasOwn(value, key)) &&
        Object.entries(value).every(([key, inner]) => {
          const own = shapes.get(key) ?? shape.rest;
          return own !== undefined && fits(inner, own, named);
        })
      );
    }
    default:
      return false;
  }
}

/** A range of plausible numbers within the checks. For numbers with fractions, its ends are not used. */
export function rangeOf(isInteger: boolean, checks: Checks = {}): [number, number] {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = checks;
  const low = isInteger ? Math.max(Math.ceil(min), Math.floor(above) + 1) : Math.max(min, above);
  const high = isInteger ? Math.min(Math.floor(max), Math.ceil(below) - 1) : Math.min(max, below);
  const span = isInteger && !/int8$/.test(checks.format ?? '') ? 9999 : 99;
  const start = high > 1 ? Math.max(low, 1) : Math.max(low, high - span);
  return [start, Math.min(high, start + span)];
}
