#!/usr/bin/env node
import { runCheck } from './check.js';
import { runGenerate } from './generate.js';
import { EXIT_ERROR, printCrash } from './terminal.js';

const EXIT_GRACE_MS = 250;

const words = process.argv.slice(2);

// `tenon … | head` closes the pipe early.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  // Loading the parser would take longer than a build with nothing to do.
  if (words.join(' ') === 'generate') await runGenerate({});
  else if (words.join(' ') === 'check') await runCheck({});
  else {
    const { runCommand } = await import('./commands.js');
    await runCommand(words, new URL('../package.json', import.meta.url));
  }
} catch (error) {
  printCrash(error);
  process.exitCode = EXIT_ERROR;
}

// A config or plugin may leave a timer or a connection open, which must not keep a build waiting.
process.stdout.write('', () =>
  process.stderr.write('', () => setTimeout(() => process.exit(), EXIT_GRACE_MS).unref()),
);
