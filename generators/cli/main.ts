#!/usr/bin/env node
import { runGenerate } from './generate.js';
import { EXIT_FAULT } from './terminal.js';

const words = process.argv.slice(2);

// `tenon … | head` closes the pipe early.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  // Loading the parser would take longer than a build with nothing to do.
  if (words.join(' ') === 'generate') await runGenerate({});
  else {
    const { runCommand } = await import('./commands.js');
    await runCommand(words, new URL('../package.json', import.meta.url));
  }
} catch (error) {
  console.error('Tenon failed. This is a bug in Tenon, not a mistake in your files:\n', error);
  process.exitCode = EXIT_FAULT;
}
