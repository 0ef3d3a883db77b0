import type * as z from 'zod/mini';
import { errorAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import { closestName, didYouMean } from '../diagnostics/did-you-mean.js';
import { isRecord } from './is-record.js';

type Issue = z.core.$ZodIssue;
type Path = readonly (string | number)[];
export type Report = (diagnostic: Diagnostic) => void;

/**
 * Parses the part of the config at `path` and reports its errors. A mistyped key is read as the
 * key that was meant, so that the same run can find the errors behind it.
 */
export function parsePart<Output>(
  schema: z.ZodMiniType<Output>,
  value: unknown,
  path: Path,
  report: Report,
): Output | undefined {
  const result = schema.safeParse(value, { error: expectation });
  if (result.success) return result.data;
  const issues = result.error.issues.flatMap(narrow);
  const unknownKeys = issues.filter((issue) => issue.code === 'unrecognized_keys');
  if (unknownKeys.length === 0) {
    for (const issue of issues) report(invalidValue(issue, value, path));
    return undefined;
  }
  let fixed = value;
  for (const issue of unknownKeys) {
    const known = issue.message.split(' ');
    for (const key of issue.keys) {
      report(unknownKey([...path, ...keysOf(issue)], key, known));
      fixed = renamed(fixed, keysOf(issue), key, closestName(key, known));
    }
  }
  return parsePart(schema, fixed, path, report);
}

export function unknownKey(path: Path, key: string, known: readonly string[]): Diagnostic {
  const hint = didYouMean(key, known) ?? `The keys here are ${known.join(', ')}.`;
  const owner = path.length === 0 ? 'The config' : `\`${path.join('.')}\``;
  const at = { config: [...path, key], onKey: true };
  return errorAt('config/unknown-key', `${owner} has no key \`${key}\`.`, at, hint);
}

function invalidValue(issue: Issue, part: unknown, path: Path): Diagnostic {
  const config = [...path, ...keysOf(issue)];
  const name = config.length === 0 ? 'The config' : `\`${config.join('.')}\``;
  const given = keysOf(issue).reduce<unknown>((value, key) => Object(value)[key], part);
  if (issue.code === 'invalid_key') {
    const message = `The key of ${name} must be ${issue.issues[0]?.message ?? issue.message}.`;
    return errorAt('config/invalid-value', message, { config, onKey: true });
  }
  if (given === undefined) {
    const message = `${name} is missing; it must be ${issue.message}.`;
    return errorAt('config/missing-key', message, { config });
  }
  const choices = [...issue.message.matchAll(/'([\w.-]+)'/g)].map(([, choice = '']) => choice);
  const hint = typeof given === 'string' ? didYouMean(given, choices) : undefined;
  return errorAt('config/invalid-value', `${name} must be ${issue.message}.`, { config }, hint);
}

function keysOf(issue: Issue): Path {
  return issue.path.map((key) => (typeof key === 'symbol' ? String(key) : key));
}

/** For a failed union, the issues of the member that the value has the form of. */
function narrow(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const isOtherForm = ({ code, path }: Issue): boolean =>
    path.length === 0 && (code === 'invalid_type' || code === 'invalid_value');
  const [closest] = issue.errors
    .filter((issues) => !issues.some(isOtherForm))
    .sort((left, right) => left.length - right.length);
  if (closest === undefined) return [issue];
  return closest.flatMap((inner) => narrow({ ...inner, path: [...issue.path, ...inner.path] }));
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  object: 'an object',
  record: 'an object',
};

/** What a schema without its own message expects. */
function expectation(issue: z.core.$ZodRawIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`;
    case 'invalid_value':
      return issue.values
        .map((value) => (typeof value === 'string' ? `'${value}'` : String(value)))
        .join(', ')
        .replace(/, ([^,]*)$/, ' or $1');
    case 'invalid_union':
      return [...new Set(issue.errors.flat().map(({ message }) => message))].join(' or ');
    default:
      return 'a valid value';
  }
}

/** A copy without the key `from`, whose value moves to `to` if that is free. */
function renamed(value: unknown, path: Path, from: string, to: string | undefined): unknown {
  const [first, ...rest] = path;
  if (Array.isArray(value)) {
    return value.map((item, index) => (index === first ? renamed(item, rest, from, to) : item));
  }
  if (!isRecord(value)) return value;
  if (first !== undefined) return { ...value, [first]: renamed(value[first], rest, from, to) };
  const { [from]: moved, ...others } = value;
  return to === undefined ? others : { [to]: moved, ...others };
}
