import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../support/median.js';

export interface Command {
  readonly root: string;
  /** Node's arguments. */
  readonly words: readonly string[];
  /** Paths removed before each run. */
  readonly clean?: readonly string[];
  readonly mayFail?: boolean;
  /** Called before each run. */
  readonly prepare?: () => void;
}

export interface Cost {
  /** The CPU time of all the process's threads, which other work on the machine changes little. */
  readonly milliseconds: number;
  readonly megabytes: number;
}

const RUNS = Number(process.env['BENCH_RUNS'] ?? 5);

export function runOnce({ root, words, clean = [], prepare, mayFail }: Command): Cost {
  for (const path of clean) rmSync(join(root, path), { recursive: true, force: true });
  prepare?.();
  const usageFile = join(root, '.usage');
  const preload = ['--require', join(import.meta.dirname, 'report-usage.cjs')];
  // Loading extra certificates would pad every process, and so flatter the ratio to `node -e 0`.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, BENCH_USAGE_FILE: usageFile };
  const result = spawnSync(process.execPath, [...preload, ...words], {
    cwd: root,
    env,
    maxBuffer: 2 ** 28,
  });
  if (result.status !== 0 && !mayFail)
    throw new Error(`${words.join(' ')} failed:\n${result.stdout}${result.stderr}`);
  const usage = JSON.parse(readFileSync(usageFile, 'utf8')) as NodeJS.ResourceUsage;
  const milliseconds = (usage.userCPUTime + usage.systemCPUTime) / 1000;
  return { milliseconds, megabytes: usage.maxRSS / 1024 };
}

/** The medians of two commands that take turns, so that a busy machine slows both alike. */
export function compare(ours: Command, theirs: Command, repeats = 1): [Cost, Cost] {
  const runs = Array.from(
    { length: RUNS * repeats },
    () => [runOnce(ours), runOnce(theirs)] as const,
  );
  const medianOf = (side: 0 | 1): Cost => ({
    milliseconds: median(runs.map((pair) => pair[side].milliseconds)),
    megabytes: median(runs.map((pair) => pair[side].megabytes)),
  });
  return [medianOf(0), medianOf(1)];
}
