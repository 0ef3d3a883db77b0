import type { GeneratesOptions } from '../config/generates-config.js';
import { isRecord } from '../config/is-record.js';

export type CodegenSettings = Readonly<Record<string, unknown>>;

/** One file that a plugin or a preset gave. */
export interface PluginFile {
  /** From the project's root, with forward slashes. */
  readonly path: string;
  /** The path as graphql-codegen writes it. Hooks receive this one. */
  readonly filename: string;
  /** Its key under `generates`. */
  readonly output: string;
  readonly text: string;
}

/** The settings of each key under `generates`; a bare list there is short for `{ plugins }`. */
export function outputsOf({ generates }: GeneratesOptions): Map<string, CodegenSettings> {
  return new Map(
    Object.entries(generates).map(([key, output]) => [
      key,
      Array.isArray(output) ? { plugins: output } : output,
    ]),
  );
}

/** Wherever graphql-codegen takes a list, it also takes a single value. */
export function listOf(value: unknown): readonly unknown[] {
  return value == null ? [] : [value].flat();
}

/** The names in a list such as `['typescript', { add: { content } }]`. */
export function namesIn(value: unknown): string[] {
  return listOf(value).flatMap((entry) => {
    if (typeof entry === 'string') return [entry];
    return isRecord(entry) && isPlainObject(entry) ? Object.keys(entry) : [];
  });
}

/** Whether the value can be written as JSON without losing anything. */
export function isPlainData(value: unknown, within: readonly unknown[] = []): boolean {
  if (typeof value !== 'object') return !['function', 'symbol', 'bigint'].includes(typeof value);
  if (value === null) return true;
  if (within.includes(value) || !(Array.isArray(value) || isPlainObject(value))) return false;
  return Object.values(value).every((inner) => isPlainData(inner, [...within, value]));
}

function isPlainObject(value: object): boolean {
  return [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);
}

/** Whether the `overwrite` setting allows an action. The output's setting wins over the root's. */
export function permits(
  options: GeneratesOptions,
  output: string,
  action: 'removeStaleFiles' | 'updateExistingFiles',
): boolean {
  const overwrite = outputsOf(options).get(output)?.['overwrite'] ?? options['overwrite'];
  return (isRecord(overwrite) ? overwrite[action] : overwrite) !== false;
}
