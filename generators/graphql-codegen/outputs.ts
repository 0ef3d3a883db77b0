import type { GeneratesOptions } from '../config/generates-config.js';
import { isRecord } from '../config/is-record.js';

export type Settings = Readonly<Record<string, unknown>>;

/** One file that a plugin or a preset gave. */
export interface PluginFile {
  /** From the project's root, with forward slashes. */
  readonly path: string;
  /** As graphql-codegen spells it, which is how hooks get it. */
  readonly filename: string;
  /** Its key under `generates`. */
  readonly output: string;
  readonly text: string;
}

/** The settings of each key under `generates`; a bare list there is short for `{ plugins }`. */
export function outputsOf({ generates }: GeneratesOptions): Map<string, Settings> {
  return new Map(
    Object.entries(generates).map(([key, output]) => [
      key,
      Array.isArray(output) ? { plugins: output } : output,
    ]),
  );
}

/** graphql-codegen takes one value wherever it takes a list. */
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

/** Whether JSON says all that there is to say of the value. */
export function isPlainData(value: unknown, within: readonly unknown[] = []): boolean {
  if (typeof value !== 'object') return !['function', 'symbol', 'bigint'].includes(typeof value);
  if (value === null) return true;
  if (within.includes(value) || !(Array.isArray(value) || isPlainObject(value))) return false;
  return Object.values(value).every((inner) => isPlainData(inner, [...within, value]));
}

function isPlainObject(value: object): boolean {
  return [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);
}

/** Whether `overwrite`, the output's own or else the root's, permits something. */
export function permits(
  options: GeneratesOptions,
  output: string,
  action: 'removeStaleFiles' | 'updateExistingFiles',
): boolean {
  const overwrite = outputsOf(options).get(output)?.['overwrite'] ?? options['overwrite'];
  return (isRecord(overwrite) ? overwrite[action] : overwrite) !== false;
}
