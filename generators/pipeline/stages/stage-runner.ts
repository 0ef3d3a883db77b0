import { deserialize, serialize } from 'node:v8';
import { errorAt, isError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { BuildCache } from './build-cache.js';
import { digest } from '../files/digest.js';
import type { Footprint, Inputs } from '../files/inputs.js';
import { RecordingContext, type Memos } from '../files/recording-context.js';
import type { Stage, StageOutput, StageResult } from './stage.js';

/** One run's views of the disk: its input files, and the output files that already exist. */
export interface DiskViews {
  readonly inputs: Inputs;
  readonly outputs: Inputs;
}

interface Kept<Value> {
  readonly key: string;
  readonly footprint: Footprint;
  readonly result: StageResult<Value>;
  readonly memos: Memos;
}

/**
 * The first line of a cache entry. Output is not stored in the cache: the files on disk are reused
 * if they match.
 */
interface Stored extends Omit<StageResult<unknown>, 'value' | 'files'> {
  readonly key: string;
  readonly footprint: Footprint;
  readonly files: readonly (readonly [path: string, digest: string])[];
}

/** Runs a stage, unless an earlier result in memory or in the build cache is still valid. */
export class StageRunner {
  readonly #cache: BuildCache;
  readonly #onStart: ((name: string) => void) | undefined;
  readonly #kept = new Map<string, Kept<unknown>>();

  constructor(cache: BuildCache, onStart?: (name: string) => void) {
    this.#cache = cache;
    this.#onStart = onStart;
  }

  async run<Value>(stage: Stage<Value>, views: DiskViews): Promise<StageResult<Value>> {
    const key = digest(JSON.stringify([stage.settings]));
    const earlier = this.#kept.get(stage.name) as Kept<Value> | undefined;
    // A failed result is not reused: its cause may lie outside the footprint, such as a missing
    // package.
    const isSound = earlier?.key === key && !earlier.result.diagnostics.some(isError);
    if (isSound && views.inputs.matches(earlier.footprint)) return earlier.result;
    const kept =
      (earlier === undefined ? this.#restore<Value>(stage.name, key, views) : undefined) ??
      (await this.#redo(stage, key, views.inputs, earlier?.memos));
    this.#kept.set(stage.name, kept);
    return kept.result;
  }

  /** Makes the next run of the stage start afresh. */
  forget(name: string): void {
    const kept = this.#kept.get(name);
    if (kept !== undefined) this.#kept.set(name, { ...kept, key: '' });
  }

  async #redo<Value>(
    stage: Stage<Value>,
    key: string,
    inputs: Inputs,
    earlierMemos: Memos | undefined,
  ): Promise<Kept<Value>> {
    this.#onStart?.(stage.name);
    const context = new RecordingContext(inputs, earlierMemos, this.#cache);
    const hasErrors = (): boolean => context.diagnostics.some(isError);
    const output = await stage.run(context, hasErrors).catch((error): StageOutput<Value> => {
      if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
      context.report(tooDeep(stage.name));
      return {};
    });
    const { value, files = [], exports = [], isVolatile } = output;
    const { diagnostics, footprint } = context;
    // Unlike JSON, this writes a shape that many operations share only once.
    const packed = value === undefined ? '' : serialize(value).toString('base64');
    const summary = {
      valueDigest: packed === '' ? undefined : digest(packed),
      exports,
      diagnostics,
    };
    if (this.#cache.isWritable && !hasErrors() && !isVolatile) {
      const digests = files.map(({ path, text }) => [path, digest(text)] as const);
      const stored: Stored = { ...summary, key, footprint, files: digests };
      this.#cache.write(stage.name, `${JSON.stringify(stored)}\n${packed}`);
    }
    // A run that stopped at an error did not use all of its memos, so the earlier ones are kept.
    const memos = hasErrors()
      ? new Map([...(earlierMemos ?? []), ...context.memos])
      : context.memos;
    const result = { ...summary, files, value: () => value };
    return { key: isVolatile ? '' : key, footprint, memos, result };
  }

  #restore<Value>(name: string, key: string, views: DiskViews): Kept<Value> | undefined {
    const entry = this.#cache.read(name);
    if (entry === undefined) return undefined;
    const end = entry.indexOf('\n');
    const stored = JSON.parse(entry.slice(0, end)) as Stored;
    if (stored.key !== key || !views.inputs.matches(stored.footprint)) return undefined;
    const files = stored.files.flatMap(([path, expected]) => {
      const { source, fingerprint } = views.outputs.file(path);
      return source && (fingerprint === expected || digest(source.text) === expected)
        ? [source]
        : [];
    });
    if (files.length < stored.files.length) return undefined;
    const { footprint, valueDigest, exports, diagnostics } = stored;
    let parsed: Value | undefined;
    const value = (): Value | undefined =>
      valueDigest === undefined
        ? undefined
        : (parsed ??= deserialize(Buffer.from(entry.slice(end + 1), 'base64')) as Value);
    return {
      key,
      footprint,
      memos: new Map(),
      result: { value, valueDigest, files, exports, diagnostics },
    };
  }
}

/** For a chain that none of the front ends' own limits has caught. */
function tooDeep(stage: string): Diagnostic {
  const message = `The inputs of \`${stage}\` nest or refer to each other too deeply to follow.`;
  const hint = 'Look for a chain of many hundreds of definitions, each using the next.';
  return errorAt('input/too-deep', message, { config: stage.split('.') }, hint);
}
