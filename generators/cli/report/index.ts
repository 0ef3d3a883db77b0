import { showProgress } from '../terminal.js';
import { reportGithub } from './github-reporter.js';
import { reportJson } from './json-reporter.js';
import type { Format, Reporter } from './reporter.js';
import { textReporter } from './text-reporter.js';

export function reporterFor(format: Format = 'text'): Reporter {
  const report = { text: textReporter(), json: reportJson, github: reportGithub }[format];
  return (round, drift) => {
    showProgress();
    report(round, drift);
  };
}
