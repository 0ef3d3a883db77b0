import { closestName, suggestionsIn } from '../../diagnostics/did-you-mean.js';
import type { Stretch } from '../project/snapshot.js';
import type { Fix, Problem } from './fix.js';

const WORD = /[$@:]?[\p{L}\p{N}_]+/gu;
const QUOTES = /^(['"`[])(.*)['"`\]]$/s;

/**
 * The fixes of a "Did you mean" hint. Each replaces only the name that the suggestion is close to,
 * which may be one part of what is marked, as in `'shop.Prodcut'`. `spell` quotes a bare name.
 */
export function respellings(problem: Problem, spell = (name: string): string => name): Fix[] {
  const { file, diagnostic } = problem;
  const { names, typed } = suggestionsIn(diagnostic.hint ?? '');
  const textOf = ({ start, end }: Stretch): string => file.text.slice(start, end);
  const parts = typed === undefined ? partsOf(problem) : [lastUse(typed, problem)];
  return names.flatMap((name) => {
    const slip = closestName(name, parts.map(textOf));
    const part = parts.find((one) => textOf(one) === (slip ?? typed));
    if (part === undefined) return [];
    const isQuoted = /['"`[]/.test(file.text[part.start - 1] ?? '');
    return { ...part, title: `Change to \`${name}\``, text: isQuoted ? name : spell(name) };
  });
}

/** The marked text without its quotes, and each of its words with and without a sigil. */
function partsOf({ file, start, end }: Problem): Stretch[] {
  const text = file.text.slice(start, end);
  const whole = QUOTES.test(text) ? { start: start + 1, end: end - 1 } : { start, end };
  const words = [...text.matchAll(WORD)].flatMap(({ 0: word, index }) => {
    const stretch = { start: start + index, end: start + index + word.length };
    return /^[$@:]/.test(word) ? [stretch, { ...stretch, start: stretch.start + 1 }] : stretch;
  });
  return [whole, ...words];
}

/** A mistyped keyword may be the word before the one that is marked. */
function lastUse(word: string, { file, start }: Problem): Stretch {
  const found = file.text.lastIndexOf(word, start);
  return { start: found, end: found + word.length };
}
