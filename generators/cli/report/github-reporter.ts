import { relative, resolve } from 'node:path';
import { describeRound } from '../../pipeline/watch/describe-round.js';
import type { Round } from '../../pipeline/watch/watch-project.js';
import { DRIFT_MESSAGES, type Drift } from './reporter.js';

const MOST_DIFF_LINES = 20;

/** Workflow commands, which GitHub Actions shows beside the lines that they name. */
export function reportGithub(round: Round, drift: readonly Drift[] = []): void {
  const { diagnostics, inputs } = round.build;
  const workspace = process.env['GITHUB_WORKSPACE'] ?? process.cwd();
  const fileAt = (path: string): string =>
    relative(workspace, resolve(inputs.root, path)).replaceAll('\\', '/');
  for (const { severity, code, message, hint, at, related = [] } of diagnostics) {
    const others = related.map(
      (other) => `${fileAt(other.at.path)}:${other.at.line}: ${other.message}`,
    );
    const place = { file: fileAt(at.path), line: at.line, col: at.column, title: code };
    annotate(severity, place, [message, ...others, hint ?? '']);
  }
  for (const { path, status, line, diff } of drift) {
    const message = `This file ${DRIFT_MESSAGES[status]}. Run \`tenon generate\`.`;
    const place = { file: fileAt(path), line, title: 'tenon check' };
    annotate('error', place, [message, ...diff.split('\n', MOST_DIFF_LINES)]);
  }
  if (drift.length === 0) console.log(describeRound(round));
}

function annotate(
  level: string,
  place: Record<string, string | number>,
  lines: readonly string[],
): void {
  const escape = (text: string, special: RegExp): string =>
    text.replace(special, (found) => encodeURIComponent(found));
  const properties = Object.entries(place).map(
    ([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
  );
  console.log(`::${level} ${properties.join(',')}::${escape(lines.join('\n').trim(), /[%\r\n]/g)}`);
}
