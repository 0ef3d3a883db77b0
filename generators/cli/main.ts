#!/usr/bin/env node
import { projectAt } from '../pipeline/project.js';
import { plainBuild } from './plain-build.js';
import { repeatReport } from './repeat-report.js';
import { EXIT_ERROR, printCrash } from './terminal.js';

const EXIT_GRACE_MS = 250;

const words = process.argv.slice(2);

// `tenon … | head` closes the pipe early.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  const plain = plainBuild(words);
  if (plain === undefined || !(await repeatReport(projectAt('.', plain.config)))) {
    const { run } = await import('./run.js');
    await run(words, new URL('../package.json', import.meta.url));
  }
} catch (error) {
  printCrash(error);
  process.exitCode = EXIT_ERROR;
}

// A config or plugin may leave a timer or a connection open, which must not keep a build waiting.
process.stdout.write('', () =>
  process.stderr.write('', () => setTimeout(() => process.exit(), EXIT_GRACE_MS).unref()),
);
