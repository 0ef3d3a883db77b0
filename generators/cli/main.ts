#!/usr/bin/env node
import { writeSync } from 'node:fs';
import { lastReport } from './last-report.js';
import { plainBuild } from './plain-build.js';
import { EXIT_ERROR, printCrash } from './terminal.js';

const EXIT_GRACE_MS = 250;

const words = process.argv.slice(2);

/** A config or plugin may leave a timer or a connection open, which must not keep a build waiting. */
function exitSoon(): void {
  setTimeout(() => process.exit(), EXIT_GRACE_MS).unref();
}

/** Does `work`, and exits once all that it printed is written. Opening the streams takes milliseconds. */
async function withStreams(work: () => unknown): Promise<void> {
  // `tenon … | head` closes the pipe early.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  try {
    await work();
  } catch (error) {
    printCrash(error);
    process.exitCode = EXIT_ERROR;
  }
  process.stdout.write('', () => process.stderr.write('', exitSoon));
}

const plain = plainBuild(words);
// Whatever fails here fails again in the full run, which reports it.
const report = plain && (await lastReport(plain.config).catch(() => undefined));
if (report === undefined) {
  await withStreams(async () => {
    const { run } = await import('./run.js');
    await run(words, new URL('../package.json', import.meta.url));
  });
} else if (report.warnings === '' && printDirectly(report.line)) {
  exitSoon();
} else {
  await withStreams(() => {
    process.stderr.write(report.warnings);
    process.stdout.write(report.line);
  });
}

function printDirectly(line: string): boolean {
  try {
    return writeSync(1, line) > 0;
  } catch {
    return false;
  }
}
