import { distance } from 'fastest-levenshtein';

/** The candidate that `name` is most likely a slip for, if any is close. */
export function closestName(name: string, candidates: Iterable<string>): string | undefined {
  const typed = name.toLowerCase();
  let best: string | undefined;
  let bestCost = Math.max(1, Math.floor(typed.length * 0.4)) + 1;
  for (const candidate of candidates) {
    const cost = slipCost(typed, candidate.toLowerCase());
    if (cost < bestCost && candidate !== name) [best, bestCost] = [candidate, cost];
  }
  return best;
}

/** A hint such as ``Did you mean `dessert`?``, or nothing when no candidate is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const closest = closestName(name, candidates);
  return closest === undefined ? undefined : `Did you mean \`${closest}\`?`;
}

/** What a hint's "Did you mean" offers, and the word that it is meant for if the hint names one. */
export function suggestionsIn(hint: string): { names: string[]; typed: string | undefined } {
  const [, offered = '', typed] =
    /Did you mean (?:the enum value )?((?:`[^`]+`(?:,? or |, )?)+)(?: for `([^`]+)`)?\?/.exec(
      hint,
    ) ?? [];
  return { names: [...offered.matchAll(/`([^`]+)`/g)].map(([, name = '']) => name), typed };
}

function slipCost(typed: string, candidate: string): number {
  const edits = distance(typed, candidate);
  // Two swapped letters are one slip of the fingers.
  return edits === 2 && sortedLetters(typed) === sortedLetters(candidate) ? 1 : edits;
}

function sortedLetters(word: string): string {
  return [...word].sort().join('');
}
