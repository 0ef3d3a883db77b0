import { dirname, resolve } from 'node:path';
import { hasLoop, moduleUrl } from '../config/load/module-url.js';
import { diskAgrees, type DiskLog } from '../ir/disk.js';
import type { Build } from './builder.js';
import { digest } from './files/digest.js';
import { fingerprintOf, MISSING, readBytes } from './files/read-bytes.js';
import { findAbandoned } from './output/temporary-files.js';
import type { Project } from './project.js';
import { BuildCache } from './stages/build-cache.js';

const ENTRY = 'last run';
/** A slower config is left to the full build, which has the time limit and the errors for it. */
const CONFIG_PATIENCE_MS = 1000;

/**
 * All that a successful run saw, with the output as it left it. While every part still holds, another
 * run has nothing to do. This file is in the command's entry, so it must import little.
 */
interface LastRun<Report> {
  readonly files: readonly (readonly [path: string, fingerprint: string])[];
  readonly outputFolders: readonly string[];
  readonly answers: readonly (readonly [string, string])[];
  /** The config's code, and the digest of what it exported. */
  readonly config?: { readonly code: string; readonly digest: string } | undefined;
  readonly report: Report;
}

/** Notes a run without errors. `log` must have been started before it. */
export function saveLastRun(project: Project, build: Build, log: DiskLog, report: unknown): void {
  const { config, inputs, outputs, changes } = build;
  const exported = config.ran && digestOfData(config.ran.value);
  // The hooks and plugins of a `generates` block do what no footprint shows.
  if (config.options?.generates !== undefined || (config.ran && !exported)) return;
  // Only the full build can stop a config's endless loop.
  if (config.ran && hasLoop(config.ran.code)) return;
  const written = new Map(outputs.footprint.files);
  for (const { path, after } of changes)
    written.set(path, after === undefined ? MISSING : digest(after));
  const run: LastRun<unknown> = {
    files: [...inputs.footprint.files, ...written],
    outputFolders: [...new Set([...written.keys()].map((path) => dirname(path)))],
    answers: [...log],
    config: config.ran && { code: config.ran.code, digest: exported ?? '' },
    report,
  };
  cacheOf(project).write(ENTRY, JSON.stringify(run));
}

/** The last run's report, if nothing has changed since. Files are compared by content, never by time. */
export async function reportIfUnchanged<Report>(project: Project): Promise<Report | undefined> {
  const entry = cacheOf(project).read(ENTRY);
  if (entry === undefined) return undefined;
  const { files, outputFolders, answers, config, report } = JSON.parse(entry) as LastRun<Report>;
  const { root } = project;
  const holds =
    files.every(([path, seen]) => fingerprintOf(readBytes(resolve(root, path))) === seen) &&
    diskAgrees(answers) &&
    outputFolders.every((folder) => findAbandoned(resolve(root, folder)).length === 0) &&
    (config === undefined || (await digestOfConfig(config.code)) === config.digest);
  return holds ? report : undefined;
}

function cacheOf({ root, configFile = '' }: Project): BuildCache {
  return new BuildCache(root, configFile, 'read-write');
}

/**
 * A config may read the environment, so it always runs. A full build that follows asks for the same
 * first URL, and so does not run it again.
 */
function digestOfConfig(code: string): Promise<string | undefined> {
  return new Promise((settle) => {
    const timer = setTimeout(settle, CONFIG_PATIENCE_MS, undefined);
    void import(moduleUrl(code, 0))
      .then((module: { default?: unknown }) => digestOfData(module.default))
      .then(settle, () => settle(undefined))
      .finally(() => clearTimeout(timer));
  });
}

/** Nothing for a value that is more than plain data, since two such cannot be compared. */
function digestOfData(data: unknown): string | undefined {
  function spell(value: unknown): string {
    if (typeof value === 'string') return JSON.stringify(value);
    if (Object(value) !== value) return `${typeof value} ${String(value)}`;
    if (Array.isArray(value)) return `[${Array.from(value, spell).join()}]`;
    if (Object.getPrototypeOf(value) !== Object.prototype) throw new TypeError('Not data');
    return `{${Object.entries(value as object)
      .map(spell)
      .join()}}`;
  }
  try {
    return digest(spell(data));
  } catch {
    return undefined;
  }
}
