import type { Stretch } from '../project/snapshot.js';
import type { Region } from './regions.js';

/** A name, with its offsets in the file. */
export interface Word extends Stretch {
  readonly text: string;
}

export interface Heading extends Stretch {
  /** Such as `query`, `fragment` or `type`. */
  readonly keyword: string;
  readonly name: Word;
  /** The type that a fragment is on. */
  readonly on?: string | undefined;
  /** The fields or values of a type of the schema. */
  readonly members: Word[];
}

export interface Scan {
  readonly headings: readonly Heading[];
  readonly spreads: readonly Word[];
}

const TOKEN = /"""[^]*?(?:"""|$)|"(?:\\.|[^"\\\n])*"?|#.*|\.\.\.|[$@]?\w+|[{}():]/g;
const KEYWORD = /^(query|mutation|subscription|fragment|type|interface|union|enum|input|scalar)$/;

/** Finds the definitions and fragment spreads by tokens alone, so that the text need not parse. */
export function scan({ text, start: base }: Region): Scan {
  const words = [...text.matchAll(TOKEN)]
    .filter(([token]) => !/^["#]/.test(token))
    .map(({ 0: token, index }) => ({
      text: token,
      start: base + index,
      end: base + index + token.length,
    }));
  const headings: (Omit<Heading, 'end'> & { end: number })[] = [];
  const spreads: Word[] = [];
  let [braces, parentheses] = [0, 0];
  words.forEach((word, index) => {
    const [before, name, after] = [words[index - 1], words[index + 1], words[index + 2]];
    const isNamed = name !== undefined && /^\w/.test(name.text);
    // A definition that is not closed yet must not swallow those after it.
    const startsLine = /(^|\n)$/.test(
      text.slice(Math.max(0, word.start - base - 1), word.start - base),
    );
    const isFragment = word.text === 'fragment' && after?.text === 'on';
    const isOutermost = braces + parentheses === 0 && headings.at(-1)?.name !== word;
    const isHeading = isOutermost || isFragment || (startsLine && /^[{(]$/.test(after?.text ?? ''));
    if (KEYWORD.test(word.text) && isNamed && isHeading) {
      const on = isFragment ? words[index + 3]?.text : undefined;
      headings.push({ ...word, keyword: word.text, name, on, members: [] });
      braces = parentheses = 0;
    }
    braces = Math.max(0, braces + Number(word.text === '{') - Number(word.text === '}'));
    parentheses = Math.max(0, parentheses + Number(word.text === '(') - Number(word.text === ')'));
    if (word.text === '...' && isNamed && name.text !== 'on') spreads.push(name);
    const heading = headings.at(-1);
    if (heading === undefined) return;
    if (braces > 0 || word.text === '}' || word === heading.name) heading.end = word.end;
    const isField =
      /^(type|interface|input)$/.test(heading.keyword) && /^[:(]$/.test(name?.text ?? '');
    const isMember =
      (isField || heading.keyword === 'enum') && /^\w/.test(word.text) && before?.text !== ':';
    if (braces === 1 && parentheses === 0 && isMember) heading.members.push(word);
  });
  return { headings, spreads };
}
