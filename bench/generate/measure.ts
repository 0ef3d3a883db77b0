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
  /** Milliseconds from starting the process to its end, which is what a user waits for. */
  readonly elapsed: number;
  /** The CPU time of all its threads, which other work on the machine changes less. */
  readonly cpu: number;
  readonly megabytes: number;
}

export const RUNS = Number(process.env['BENCH_RUNS'] ?? 5);

export function runOnce({ root, words, clean = [], prepare, mayFail }: Command): Cost {
  for (const path of clean) rmSync(join(root, path), { recursive: true, force: true });
  prepare?.();
  const usageFile = `${root}.usage`;
  const preload = ['--require', join(import.meta.dirname, 'report-usage.cjs')];
  // Loading extra certificates would pad every process, and so flatter the ratio to `node -e 0`.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, BENCH_USAGE_FILE: usageFile };
  const started = performance.now();
  const result = spawnSync(process.execPath, [...preload, ...words], {
    cwd: root,
    env,
    maxBuffer: 2 ** 28,
  });
  const elapsed = performance.now() - started;
  if (result.status !== 0 && !mayFail)
    throw new Error(`${words.join(' ')} failed:\n${result.stdout}${result.stderr}`);
  const usage = JSON.parse(readFileSync(usageFile, 'utf8')) as NodeJS.ResourceUsage;
  rmSync(usageFile);
  const cpu = (usage.userCPUTime + usage.systemCPUTime) / 1000;
  return { elapsed, cpu, megabytes: usage.maxRSS / 1024 };
}

/** The medians of commands that take turns, so that a busy machine slows them all alike. */
export function measureInTurn<const Commands extends readonly Command[]>(
  commands: Commands,
  runs = RUNS,
): { -readonly [Index in keyof Commands]: Cost } {
  const rounds = Array.from({ length: runs }, () => commands.map(runOnce));
  return commands.map((_, index): Cost => {
    const of = (key: keyof Cost): number => median(rounds.map((round) => round[index]?.[key] ?? 0));
    return { elapsed: of('elapsed'), cpu: of('cpu'), megabytes: of('megabytes') };
  }) as { [Index in keyof Commands]: Cost };
}
