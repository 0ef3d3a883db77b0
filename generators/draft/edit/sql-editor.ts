import type { Position } from '../../ir/source.js';
import type { SqlOptions } from '../../config/sql-config.js';
import { tokenize } from '../../sql/text/tokenize.js';
import { inStyleOf } from './draft.js';

type Dialect = SqlOptions['dialect'];

const CONSTRAINT = /^(constraint|primary|unique|foreign|check|exclude)$/i;

function codeTokens(text: string, dialect: Dialect): ReturnType<typeof tokenize> {
  return tokenize(text.replace(/^\uFEFF/, ' '), dialect).filter(({ kind }) => kind !== 'comment');
}

/** A file's last statement may lack a semicolon, and needs one before more is appended. */
export function withLastSemicolon(text: string, dialect: Dialect): string {
  const last = codeTokens(text, dialect).at(-1);
  const isOpen = last !== undefined && ![';', '}'].includes(last.text);
  return isOpen ? `${text.slice(0, last.end)};${text.slice(last.end)}` : text;
}

/** The spans of the column definitions of the `CREATE TABLE` at a position. */
function columnSpans(
  text: string,
  at: Position,
  dialect: Dialect,
): { name: string; start: number; end: number }[] {
  const offset =
    text
      .split('\n')
      .slice(0, at.line - 1)
      .join('\n').length +
    at.column -
    1;
  const spans: { name: string; start: number; end: number }[] = [];
  let [depth, isFirst] = [0, true];
  for (const token of codeTokens(text, dialect).filter(({ end }) => end > offset)) {
    if (token.text === ')' && --depth === 0) break;
    const last = spans.at(-1);
    if (depth === 1 && token.text === ',') isFirst = true;
    else if (depth > 0 && isFirst) {
      spans.push({ name: token.text, start: token.end - token.text.length, end: token.end });
      isFirst = false;
    } else if (last) last.end = token.end;
    if (token.text === '(') depth++;
  }
  return spans.filter(({ name }) => !CONSTRAINT.test(name));
}

/** Adds a column after the last one of the table that is defined at a position. */
export function withColumn(
  text: string,
  at: Position,
  definition: string,
  dialect: Dialect,
): string {
  const last = columnSpans(text, at, dialect).at(-1);
  if (last === undefined) return text;
  const margin = /\n[ \t]*$/.exec(text.slice(0, last.start))?.[0] ?? ' ';
  // A comment at the end of the line stays with its own column.
  const [tail = '', comma = '', comment = ''] =
    /^([ \t]*,)?([ \t]*--[^\r\n]*)/.exec(text.slice(last.end)) ?? [];
  const added = `,${comment}${comment ? margin.replace(/^ $/, '\n') : margin}${definition}${comma.trim()}`;
  return text.slice(0, last.end) + inStyleOf(text, added) + text.slice(last.end + tail.length);
}

export function withoutColumn(text: string, at: Position, name: string, dialect: Dialect): string {
  const spans = columnSpans(text, at, dialect);
  const index = spans.findIndex(
    (span) => span.name.replace(/^["`[]|["`\]]$/g, '').toLowerCase() === name.toLowerCase(),
  );
  const [before, own] = [spans[index - 1], spans[index]];
  if (own === undefined) return text;
  const comma = /^\s*,/.exec(text.slice(own.end))?.[0];
  const head = text.slice(0, own.start).replace(/(\r?\n)?[ \t]*$/, '');
  if (comma !== undefined || before === undefined)
    return head + text.slice(own.end + (comma?.length ?? 0));
  return (
    head.slice(0, before.end) + head.slice(before.end).replace(/^\s*,/, '') + text.slice(own.end)
  );
}
