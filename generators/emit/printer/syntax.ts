import {
  code,
  group,
  ifBroken,
  indent,
  isEmpty,
  newline,
  nothing,
  softLine,
  spaceOrLine,
  trusted,
  type Code,
} from './code.js';
import { typeKey, valueKey } from './names.js';
import { docComment, literal } from './text.js';

/** Joins the parts that are not empty. */
export function join(parts: readonly Code[], separator: Code): Code {
  return parts
    .filter((part) => !isEmpty(part))
    .map((part, index) => (index === 0 ? part : [separator, part]));
}

export function lines(parts: readonly Code[]): Code {
  return join(parts, newline);
}

/** Declarations with an empty line between them. */
export function paragraphs(parts: readonly Code[]): Code {
  return join(parts, [newline, newline]);
}

function enclosed(brackets: string, edge: Code, separator: string, items: readonly Code[]): Code {
  if (items.every(isEmpty)) return trusted(brackets);
  const between = [trusted(separator), spaceOrLine];
  const body = indent([edge, join(items, between), ifBroken(separator)]);
  return group([trusted(brackets.charAt(0)), body, edge, trusted(brackets.charAt(1))]);
}

export function array(items: readonly Code[]): Code {
  return enclosed('[]', softLine, ',', items);
}

/** Parameters or arguments, with their parentheses. */
export function parentheses(items: readonly Code[]): Code {
  return enclosed('()', softLine, ',', items);
}

export function call(callee: Code, ...items: readonly Code[]): Code {
  return [callee, parentheses(items)];
}

/** An object literal of entries, which `property` makes. */
export function object(entries: readonly Code[]): Code {
  return enclosed('{}', spaceOrLine, ',', entries);
}

/** An object literal with one entry a line, so that a change to one leaves the others alone. */
export function tallObject(entries: readonly Code[]): Code {
  return enclosed('{}', newline, ',', entries);
}

export function property(key: string, value: Code): Code {
  return code`${valueKey(key)}: ${value}`;
}

/** An object type of members, which `typeMember` makes. */
export function objectType(members: readonly Code[]): Code {
  return enclosed('{}', spaceOrLine, ';', members);
}

/** An interface's body, or any object type with one member a line. */
export function tallObjectType(members: readonly Code[]): Code {
  return enclosed('{}', newline, ';', members);
}

interface MemberOptions {
  readonly optional?: boolean;
  readonly description?: string | undefined;
}

export function typeMember(key: string, type: Code, options: MemberOptions = {}): Code {
  const mark = options.optional ? trusted('?') : nothing;
  return code`${docComment(options.description)}${typeKey(key)}${mark}: ${type}`;
}

/** `A | B`, or one member a line when that is too long. With no members, `never`. */
export function union(members: readonly Code[]): Code {
  if (members.length <= 1) return members[0] ?? trusted('never');
  const body = join(members.map(indent), [spaceOrLine, trusted('| ')]);
  return group(indent([softLine, ifBroken('| '), body]));
}

/** Plain JSON data as an expression. Keys whose value is `undefined` are left out. */
export function data(value: unknown): Code {
  if (Array.isArray(value)) return array(value.map(data));
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') {
    return literal(value);
  }
  if (value === null) return literal(null);
  if (typeof value !== 'object') throw new Error(`A ${typeof value} is not JSON data.`);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return object(entries.map(([key, item]) => property(key, data(item))));
}
