import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { pathOf, type Trial } from '../trials.js';

export interface Pruned<Value> extends Trial<Value> {
  readonly kept: readonly string[];
  /** Each file that had to go, with its first fault. */
  readonly dropped: ReadonlyMap<string, Diagnostic>;
}

/** Drops the files that have faults, and then those that needed them, until the rest load. */
export async function prune<Value>(
  paths: readonly string[],
  load: (paths: readonly string[]) => Promise<Trial<Value>>,
): Promise<Pruned<Value>> {
  const dropped = new Map<string, Diagnostic>();
  for (let kept = paths; ; kept = kept.filter((path) => !dropped.has(path))) {
    const trial = await load(kept);
    const faults = trial.faults.filter((fault) => kept.includes(pathOf(fault) ?? ''));
    if (faults.length === 0) return { ...trial, kept, dropped };
    // Of two files that clash, the one that clashes with more is the stray copy.
    const clashes = faults.filter((fault) => sidesOf(fault, kept).length > 1);
    const involved = clashes.flatMap((fault) => sidesOf(fault, kept));
    const rank = (path: string): number => involved.filter((other) => other === path).length;
    for (const fault of clashes.length > 0 ? clashes : faults) {
      const sides = sidesOf(fault, kept);
      const [worst = ''] = sides.toSorted(
        (left, right) => looksStray(right) - looksStray(left) || rank(right) - rank(left),
      );
      if (!sides.some((path) => dropped.has(path))) dropped.set(worst, fault);
    }
  }
}

/** The fault's own file; for a repeated name, the other file too. */
function sidesOf(fault: Diagnostic, kept: readonly string[]): string[] {
  const others = /duplicate|clash/.test(fault.code) ? (fault.related ?? []) : [];
  const paths = [fault, ...others].flatMap(({ at }) => ('path' in at ? at.path : []));
  return [...new Set(paths)].filter((path) => kept.includes(path));
}

export function looksStray(path: string): number {
  return Number(/(^|[^a-z])(legacy|old|staging|backup|copy|deprecated|dump)([^a-z]|$)/i.test(path));
}
