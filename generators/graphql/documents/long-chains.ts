import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { placeOf } from '../placed-source.js';
import type { Definition } from './parse-documents.js';

export const LONGEST_CHAIN = 250;

/**
 * The fragments that start too long a chain of spreads. Later steps follow spreads by recursion, so
 * this one must not. A chain is reported once, where it passes the limit.
 */
export function findLongChains(
  fragments: ReadonlyMap<string, Definition>,
  report: (diagnostic: Diagnostic) => void,
): Set<Definition> {
  const lengths = new Map<Definition, number>();
  const tooLong = new Set<Definition>();
  const spreadBy = ({ spreads }: Definition): Definition[] =>
    spreads.flatMap(({ name }) => fragments.get(name.value) ?? []);
  const open: { fragment: Definition; waiting: Definition[] }[] = [];
  const enter = (fragment: Definition): void => {
    if (lengths.has(fragment)) return;
    lengths.set(fragment, 0);
    open.push({ fragment, waiting: spreadBy(fragment) });
  };
  for (const start of fragments.values()) {
    enter(start);
    for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
      const { fragment, waiting } = top;
      const next = waiting.pop();
      if (next !== undefined) {
        enter(next);
        continue;
      }
      open.pop();
      const length =
        1 + spreadBy(fragment).reduce((most, one) => Math.max(most, lengths.get(one) ?? 0), 0);
      lengths.set(fragment, length);
      if (length > LONGEST_CHAIN) tooLong.add(fragment);
      if (length === LONGEST_CHAIN + 1) report(chainError(fragment));
    }
  }
  return tooLong;
}

function chainError({ name, node }: Definition): Diagnostic {
  const message = `\`${name}\` starts a chain of more than ${LONGEST_CHAIN} fragments that each spread the next.`;
  return errorAt('graphql/too-large', message, placeOf(node), 'Spread them side by side.');
}
