import { Builder } from '../pipeline/builder.js';
import { projectAt } from '../pipeline/project.js';
import { watchProject } from '../pipeline/watch/watch-project.js';
import { reporterFor } from './report/index.js';
import type { BuildFlags } from './report/reporter.js';
import { printCrash, showProgress } from './terminal.js';

/** Resolves when a signal has ended the watch. */
export async function runWatch({ config, format = 'text' }: BuildFlags): Promise<void> {
  const builder = new Builder(projectAt('.', config), 'write', showProgress);
  const watch = watchProject(builder, { onRound: reporterFor(format), onCrash: printCrash });
  // A round under way gets to finish its writes. A second signal ends the process at once.
  const stopped = new Promise((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, stop);
  }).then(() => watch.close());
  await watch.ready;
  if (format === 'text') console.log('Watching for changes. Press Ctrl+C to stop.');
  await stopped;
}
