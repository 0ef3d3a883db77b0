import { Builder } from '../pipeline/builder.js';
import { projectAt } from '../pipeline/project.js';
import { watchProject } from '../pipeline/watch-project.js';
import { reporterFor } from './report/index.js';
import type { BuildFlags } from './report/reporter.js';
import { printCrash, showProgress } from './terminal.js';

export async function runWatch({ config, format = 'text' }: BuildFlags): Promise<void> {
  const builder = new Builder(projectAt('.', config), 'write', showProgress);
  const watch = watchProject(builder, { onRound: reporterFor(format), onCrash: printCrash });
  // A round under way gets to finish its writes. A second signal ends the process at once.
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => void watch.close().then(() => process.exit()));
  }
  await watch.ready;
  if (format === 'text') console.log('Watching for changes. Press Ctrl+C to stop.');
}
