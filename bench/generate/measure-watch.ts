import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from '../support/median.js';
import type { Command } from './measure.js';

const EDITS = 7;
const REST_MS = 1500;
const POLL_MS = 4;
const PATIENCE_MS = 300_000;

/** The median time from saving an operation under a new name to that name being in the output. */
export async function measureWatch(
  command: Command,
  output: string,
  document: string,
): Promise<number> {
  const { root, words } = command;
  const [folder, path] = [join(root, output), join(root, document)];
  const original = readFileSync(path, 'utf8');
  rmSync(folder, { recursive: true, force: true });
  const child = spawn(process.execPath, words, { cwd: root, stdio: ['pipe', 'ignore', 'ignore'] });
  try {
    await written(folder, 0, 'Query');
    const times: number[] = [];
    for (let edit = 0; edit < EDITS; edit++) {
      await sleep(REST_MS);
      const [since, started] = [Date.now() - REST_MS / 2, performance.now()];
      writeFileSync(path, original.replace(/\bquery \w+/, `query Edited${edit}Again`));
      await written(folder, since, `Edited${edit}Again`);
      times.push(performance.now() - started);
    }
    return median(times);
  } finally {
    child.kill('SIGKILL');
    writeFileSync(path, original);
  }
}

async function written(folder: string, since: number, text: string): Promise<void> {
  const holdsText = (name: string): boolean => {
    const path = join(folder, name);
    const isNew =
      name.endsWith('.ts') && (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > since;
    return isNew && readFileSync(path, 'utf8').includes(text);
  };
  for (const started = Date.now(); Date.now() - started < PATIENCE_MS; await sleep(POLL_MS)) {
    if (
      existsSync(folder) &&
      readdirSync(folder, { recursive: true, encoding: 'utf8' }).some(holdsText)
    )
      return;
  }
  throw new Error(`${text} never reached ${folder}.`);
}
