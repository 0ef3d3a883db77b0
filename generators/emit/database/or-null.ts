import { code, group, indent, spaceOrLine, type Code } from '../printer/index.js';

/** `converted`, unless `value` is null. */
export function orNull(value: Code, converted: Code): Code {
  const branches = [spaceOrLine, code`? null`, spaceOrLine, code`: ${indent(converted)}`];
  return group([code`${value} === null`, indent(branches)]);
}
