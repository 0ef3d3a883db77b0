import {
  group,
  ifBroken,
  indent,
  isEmpty,
  newline,
  softLine,
  spaceOrLine,
  trusted,
  type Code,
} from './code.js';
import { typeKey, valueKey } from './names.js';
import { docComment, literal } from './text.js';

const COLON = trusted(': ');
const OPTIONAL_COLON = trusted('?: ');

/** Joins the parts that are not empty. */
export function join(parts: readonly Code[], separator: Code): Code {
  const joined: Code[] = [];
  for (const part of parts) {
    if (isEmpty(part)) continue;
    if (joined.length > 0) joined.push(separator);
    joined.push(part);
  }
  return joined;
}

export function lines(parts: readonly Code[]): Code {
  return join(parts, newline);
}

/** Declarations with an empty line between them. */
export function paragraphs(parts: readonly Code[]): Code {
  return join(parts, [newline, newline]);
}

/** Makes a function that puts items between brackets. */
function enclosing(brackets: string, edge: Code, mark: string): (items: readonly Code[]) => Code {
  const [open, close] = [trusted(brackets.charAt(0)), trusted(brackets.charAt(1))];
  const [between, trailing] = [[trusted(mark), spaceOrLine], ifBroken(mark)];
  return (items) =>
    items.every(isEmpty)
      ? trusted(brackets)
      : group([open, indent([edge, join(items, between), trailing]), edge, close]);
}

export const array = enclosing('[]', softLine, ',');

/** Parameters or arguments, with their parentheses. */
export const parentheses = enclosing('()', softLine, ',');

export function call(callee: Code, ...items: readonly Code[]): Code {
  return [callee, parentheses(items)];
}

/** An object literal of entries, which `property` makes. */
export const object = enclosing('{}', spaceOrLine, ',');

/** An object literal with one entry a line, so that a change to one leaves the others alone. */
export const tallObject = enclosing('{}', newline, ',');

export function property(key: string, value: Code): Code {
  return [valueKey(key), COLON, value];
}

/** An object type of members, which `typeMember` makes. */
export const objectType = enclosing('{}', spaceOrLine, ';');

/** An interface's body, or any object type with one member a line. */
export const tallObjectType = enclosing('{}', newline, ';');

interface MemberOptions {
  readonly optional?: boolean;
  readonly description?: string | undefined;
}

export function typeMember(key: string, type: Code, options: MemberOptions = {}): Code {
  const member = [typeKey(key), options.optional ? OPTIONAL_COLON : COLON, type];
  return options.description === undefined ? member : [docComment(options.description), member];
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
