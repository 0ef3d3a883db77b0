import {
  array,
  call,
  code,
  globalName,
  importedValue,
  literal,
  member,
  object,
  type Checks,
  type Code,
} from '../api/index.js';
import { regExpOf } from '../shapes.js';

export const z: Code = importedValue({ package: 'zod' }, 'z');

const STRING_FORMATS = new Map<string, Code>([
  ['date-time', code`${z}.iso.datetime({ offset: true, local: true })`],
  ['date', code`${z}.iso.date()`],
  // Zod's own pattern refuses real addresses, such as `me@localhost` and GitHub's `name[bot]@…`.
  ['email', code`${z}.email({ pattern: /.@./ })`],
  ['uuid', code`${z}.guid()`],
  ['uri', code`${z}.url()`],
  ['ipv4', code`${z}.ipv4()`],
  ['ipv6', code`${z}.ipv6()`],
]);

/** `z.name(…)` */
export function zod(name: string, ...items: readonly Code[]): Code {
  return call(member(z, name), ...items);
}

/** `z.name({ … })`, with the braces beside the parentheses. */
export function zodObject(name: string, entries: readonly Code[]): Code {
  return code`${member(z, name)}(${object(entries)})`;
}

export function zodArray(item: Code): Code {
  return code`${z}.array(${item})`;
}

export function zodRecord(value: Code): Code {
  return code`${z}.record(${z}.string(), ${value})`;
}

export function zodUnion(members: readonly Code[]): Code {
  return members.length > 1 ? code`${z}.union(${array(members)})` : (members[0] ?? zod('never'));
}

export function zodLiterals(values: readonly (string | number | boolean)[]): Code {
  const [only] = values;
  if (values.length <= 1) return only === undefined ? zod('never') : zod('literal', literal(only));
  const maker = values.every((value) => typeof value === 'string') ? 'enum' : 'literal';
  return code`${member(z, maker)}(${array(values.map(literal))})`;
}

/**
 * For a user's type, which Tenon cannot check: the schema only requires that a value is present.
 */
export function zodPresent(type: Code): Code {
  return code`${z}.custom<${type}>((value) => value != null)`;
}

export function zodString(checks: Checks = {}): Code {
  const base = STRING_FORMATS.get(checks.format ?? '') ?? zod('string');
  const pattern = regExpOf(checks.pattern);
  const parts = [checks.pattern ?? '', pattern?.flags ?? ''].filter(Boolean).map(literal);
  const matches = pattern ? code`.regex(new ${call(globalName('RegExp'), ...parts)})` : [];
  return [base, bounds(checks), matches];
}

export function zodNumber(isInteger: boolean, checks: Checks = {}): Code {
  return [zod(isInteger ? 'int' : 'number'), bounds(checks)];
}

/**
 * Bounds past 2^53 are left out: they only restate a format's range, and would lose digits here.
 */
export function bounds({ min, max, above, below }: Checks = {}): Code {
  return Object.entries({ min, max, gt: above, lt: below }).map(([method, bound]) =>
    bound === undefined || Math.abs(bound) >= Number.MAX_SAFE_INTEGER
      ? []
      : call(member([], method), literal(bound)),
  );
}
