import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { pathOf, type Trial } from '../trials.js';

export interface Pruned<Value> extends Trial<Value> {
  readonly kept: readonly string[];
  /** Each file that was dropped, with its first error. */
  readonly dropped: ReadonlyMap<string, Diagnostic>;
}

/** Drops the files that have errors, and then those that needed them, until the rest load. */
export async function prune<Value>(
  paths: readonly string[],
  load: (paths: readonly string[]) => Promise<Trial<Value>>,
): Promise<Pruned<Value>> {
  const dropped = new Map<string, Diagnostic>();
  for (let kept = paths; ; kept = kept.filter((path) => !dropped.has(path))) {
    const trial = await load(kept);
    const errors = trial.errors.filter((error) => kept.includes(pathOf(error) ?? ''));
    if (errors.length === 0) return { ...trial, kept, dropped };
    // When two files clash, the one with more clashes is probably a stray copy, so it goes first.
    const clashes = errors.filter((error) => sidesOf(error, kept).length > 1);
    const involved = clashes.flatMap((error) => sidesOf(error, kept));
    const rank = (path: string): number => involved.filter((other) => other === path).length;
    for (const error of clashes.length > 0 ? clashes : errors) {
      const sides = sidesOf(error, kept);
      const [worst = ''] = sides.toSorted(
        (left, right) => looksStray(right) - looksStray(left) || rank(right) - rank(left),
      );
      if (!sides.some((path) => dropped.has(path))) dropped.set(worst, error);
    }
  }
}

/** The files that an error involves: its own and, for a duplicate name, the other one. */
function sidesOf(error: Diagnostic, kept: readonly string[]): string[] {
  const others = /duplicate|clash/.test(error.code) ? (error.related ?? []) : [];
  const paths = [error, ...others].flatMap(({ at }) => ('path' in at ? at.path : []));
  return [...new Set(paths)].filter((path) => kept.includes(path));
}

export function looksStray(path: string): number {
  return Number(/(^|[^a-z])(legacy|old|staging|backup|copy|deprecated|dump)([^a-z]|$)/i.test(path));
}
