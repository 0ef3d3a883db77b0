import * as z from 'zod/mini';
import { errorAt, warningAt } from '../diagnostics/diagnostic.js';
import { closestName } from '../diagnostics/did-you-mean.js';
import { isRecord } from './is-record.js';
import { parsePart, type Report } from './parse-part.js';

/** A shell command, or a function that gets the hook's arguments. */
type Script = string | ((...values: never[]) => unknown);

export type HookName =
  | `${'before' | 'after'}${'One' | 'All'}FileWrite`
  | 'afterStart'
  | 'beforeDone'
  | 'onError'
  | 'onWatchTriggered';

/** Globs, URLs, schemas and pointers with options, as graphql-codegen takes them. */
type Pointers = string | object;

/** graphql-codegen's own keys. They mean what they mean there. */
export interface GeneratesConfig {
  /** Each output path with its plugins or preset. Needs `@graphql-codegen/cli` 7. */
  readonly generates?: Readonly<Record<string, object>>;
  readonly schema?: Pointers;
  readonly documents?: Pointers;
  readonly externalDocuments?: Pointers;
  /** Options for every plugin. */
  readonly config?: object;
  readonly hooks?: { readonly [Name in HookName]?: Script | readonly Script[] };
  readonly overwrite?:
    boolean | { readonly removeStaleFiles?: boolean; readonly updateExistingFiles?: boolean };
  readonly ignoreNoDocuments?: boolean;
  readonly allowPartialOutputs?: boolean;
  readonly emitLegacyCommonJSImports?: boolean;
  readonly noSilentErrors?: boolean;
  readonly pluckConfig?: object;
  readonly pluginContext?: object;
  readonly pluginLoader?: (name: string) => unknown;
  readonly customFetch?: Script;
  readonly require?: string | readonly string[];
  readonly cwd?: string;
  /** No effect: use `--watch`. */
  readonly watch?: boolean | string | readonly string[];
  /** No effect. */
  readonly silent?: boolean;
  /** No effect. */
  readonly verbose?: boolean;
  /** No effect. */
  readonly debug?: boolean;
  /** No effect. */
  readonly errorsOnly?: boolean;
}

const KEYS: readonly string[] = [
  ...['schema', 'documents', 'externalDocuments', 'config', 'hooks', 'overwrite', 'cwd'],
  ...['ignoreNoDocuments', 'allowPartialOutputs', 'emitLegacyCommonJSImports', 'noSilentErrors'],
  ...['pluckConfig', 'pluginContext', 'pluginLoader', 'customFetch', 'require'],
  ...['watch', 'silent', 'verbose', 'debug', 'errorsOnly'],
];

/** The keys that both tools read. */
const SHARED_KEYS = ['generates', 'importExtension'];

const isScript = (value: unknown): boolean => ['string', 'function'].includes(typeof value);
const scripts = z.custom(
  (value) => value == null || [value].flat().every(isScript),
  'a command, a function or a list of them',
);
const hooks = z.optional(z.record(z.string(), scripts));

/** Checks what Tenon itself reads. The rest is left to graphql-codegen. */
const generatesSchema = z.looseObject({
  generates: z.record(
    z.string(),
    z.union([z.array(z.unknown()), z.looseObject({ hooks })], 'an object with plugins or a preset'),
  ),
  hooks,
  cwd: z.optional(z.string()),
});

export type GeneratesOptions = z.output<typeof generatesSchema>;

export interface SplitConfig {
  /** What is left for Tenon to parse. */
  readonly own: unknown;
  /** Absent when there is no output to generate, or an error. */
  readonly generates: GeneratesOptions | undefined;
  /** The config is graphql-codegen's alone, so Tenon's default folders do not count. */
  readonly isGeneratesOnly: boolean;
}

/** Takes graphql-codegen's keys out of a config. */
export function splitConfig(
  value: unknown,
  ownKeys: readonly string[],
  report: Report,
): SplitConfig {
  if (!isRecord(value)) return { own: value, generates: undefined, isGeneratesOnly: false };
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  const pick = (isWanted: (key: string) => boolean): Record<string, unknown> =>
    Object.fromEntries(keys.filter(isWanted).map((key) => [key, value[key]]));
  const own = pick((key) => !KEYS.includes(key));
  const block = value['generates'];
  if (block === undefined) reportStrayKey(keys, report);
  if (block === undefined || (isRecord(block) && Object.keys(block).length === 0)) {
    return { own, generates: undefined, isGeneratesOnly: false };
  }
  const isTheirs = (key: string): boolean => KEYS.includes(key) || SHARED_KEYS.includes(key);
  const others = keys.filter((key) => !isTheirs(key));
  const isGeneratesOnly = others.every(
    (key) => !ownKeys.includes(key) && closestName(key, ownKeys) === undefined,
  );
  // graphql-codegen hands any root key on to its loaders, so only a near miss is worth a word.
  for (const key of isGeneratesOnly ? others : []) {
    const meant = closestName(key, KEYS);
    if (meant === undefined) continue;
    const [message, at] = [`The config has no key \`${key}\`.`, { config: [key], onKey: true }];
    report(warningAt('config/unknown-key', message, at, `Did you mean \`${meant}\`?`));
  }
  const theirs = pick((key) => isGeneratesOnly || isTheirs(key));
  const generates = parsePart(generatesSchema, theirs, [], report);
  return { own: isGeneratesOnly ? {} : own, generates, isGeneratesOnly };
}

function reportStrayKey(keys: readonly string[], report: Report): void {
  const key = keys.find((candidate) => KEYS.includes(candidate));
  if (key === undefined || keys.some((other) => closestName(other, ['generates']))) return;
  const message = `\`${key}\` is a key of graphql-codegen, and needs a \`generates\` block.`;
  const hint = "For Tenon's own client, name the schema and documents under `apis`.";
  report(errorAt('config/missing-key', message, { config: [key], onKey: true }, hint));
}
