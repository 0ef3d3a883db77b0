import { isError } from '../../diagnostics/diagnostic.js';
import type { Round } from '../../pipeline/watch/watch-project.js';
import { shownPath } from '../terminal.js';
import type { Drift } from './reporter.js';

/** One JSON object on one line, so that a watch gives a stream of them. */
export function reportJson({ build, milliseconds }: Round, drift?: readonly Drift[]): void {
  const { diagnostics, changes, inputs } = build;
  const applied = drift === undefined ? changes : [];
  const shown = (path: string): string => shownPath(inputs.root, path);
  const report = {
    ok: !diagnostics.some(isError) && (drift ?? []).length === 0,
    diagnostics,
    drift: drift ?? [],
    written: applied.filter(({ after }) => after !== undefined).map(({ path }) => shown(path)),
    removed: applied.filter(({ after }) => after === undefined).map(({ path }) => shown(path)),
    milliseconds: Math.round(milliseconds),
  };
  console.log(
    JSON.stringify(report, (key, value: unknown) =>
      key === 'path' ? shown(String(value)) : value,
    ),
  );
}
