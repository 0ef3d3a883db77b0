import type { Token } from './tokenize.js';

/** An override of a type. Two words after the colon are prose, as in KDoc's `@param id: the key`. */
export const DIRECTIVE =
  /^@(param|column)\s+("[^"]*"|[^\s:]+)\s*:\s*(?!\s|(?!readonly )\w+ \w)(.*)$/;

export interface CommentLine {
  readonly text: string;
  /** The offset of the text in the file. */
  readonly start: number;
}

/** A comment's lines, without its marks. */
export function commentLines({ text, start }: Token): CommentLine[] {
  const inner = text.startsWith('--') ? text : text.replace(/\*+\/$/, '');
  let offset = start;
  return inner.split('\n').map((line) => {
    const lead = /^\s*(?:--+|\/\*+|\*+)?\s*/.exec(line)?.[0].length ?? 0;
    const own = { text: line.slice(lead).trimEnd(), start: offset + lead };
    offset += line.length + 1;
    return own;
  });
}

/** The comments on the lines just above `start`. A blank line, or code before one, ends them. */
export function commentsAbove(source: string, comments: readonly Token[], start: number): Token[] {
  const above: Token[] = [];
  for (const comment of comments.filter(({ end }) => end <= start).reverse()) {
    const gap = source.slice(comment.end, above[0]?.start ?? start);
    const lead = source.slice(source.lastIndexOf('\n', comment.start) + 1, comment.start);
    if (!/^[ \t]*\n?[ \t]*$/.test(gap) || lead.trim() !== '') break;
    above.unshift(comment);
  }
  return above;
}

/** The `description` key of an IR node, when the comments say anything. */
export function described(comments: readonly Token[]): { description?: string } {
  const description = comments
    .flatMap(commentLines)
    .map(({ text }) => text)
    .filter((text) => !DIRECTIVE.test(text) && !/^@order\s/.test(text))
    .join('\n')
    .trim();
  return description === '' ? {} : { description };
}
