import { createHash } from 'node:crypto';
import type { TextCache } from '../../ir/stage-context.js';
import {
  extensionsOf,
  startEngine,
  STOPPED,
  type Description,
  type Engine,
  type EngineError,
} from './engine.js';
import { loadSchema, type Batch, type LoadedSchema } from './schema/load-schema.js';
import type { Packages } from './packages.js';

const CACHE_ENTRY = 'PGlite answers';
const IDLE_MS = 15 * 60_000;

interface Answers {
  readonly key: string;
  readonly schema: LoadedSchema;
  readonly descriptions: readonly (readonly [sql: string, Description | EngineError])[];
}

interface Warm {
  readonly key: string;
  readonly engine: Engine;
  readonly schema: LoadedSchema;
  readonly idle: NodeJS.Timeout;
}

/**
 * A PGlite uses hundreds of megabytes, so a process keeps only the latest, and its users take
 * turns.
 */
let warm: Warm | undefined;
let turn: Promise<unknown> = Promise.resolve();

function withEngineLock<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = turn.then(work);
  turn = result.catch(() => undefined);
  return result;
}

async function closeWarmEngine(): Promise<void> {
  const closing = warm;
  warm = undefined;
  clearTimeout(closing?.idle);
  await closing?.engine.close();
}

/**
 * Caches what PostgreSQL reports about one schema and its statements. PGlite starts only on a cache
 * miss.
 */
export class DescribeCache {
  readonly #batches: readonly Batch[];
  readonly #searchPath: readonly string[];
  readonly #packages: Packages;
  readonly #cache: TextCache;
  readonly #extensions: readonly string[];
  readonly #key: string;
  readonly #earlier: Map<string, Description | EngineError>;
  readonly #asked = new Map<string, Description | EngineError>();
  #schema: LoadedSchema | undefined;
  #hasNewAnswers = false;

  constructor(
    batches: readonly Batch[],
    searchPath: readonly string[],
    packages: Packages,
    cache: TextCache,
  ) {
    this.#searchPath = searchPath;
    this.#batches = batches;
    this.#packages = packages;
    this.#cache = cache;
    this.#extensions = extensionsOf(
      batches.flatMap(({ steps }) => steps.map(({ sql }) => sql)),
      packages,
    );
    this.#key = createHash('sha256')
      .update(JSON.stringify([packages.pgliteVersion, this.#extensions, batches, searchPath]))
      .digest('hex');
    const stored = JSON.parse(cache.read(CACHE_ENTRY) ?? '{}') as Answers;
    const answers = stored.key === this.#key ? stored : undefined;
    this.#schema = answers?.schema;
    this.#earlier = new Map(answers?.descriptions);
  }

  async schema(): Promise<LoadedSchema> {
    return (this.#schema ??= await this.ask((_, schema) => schema));
  }

  async describe(sql: string): Promise<Description | EngineError> {
    const answer =
      this.#asked.get(sql) ??
      this.#earlier.get(sql) ??
      (await this.ask((engine) => engine.describe(sql)));
    this.#asked.set(sql, answer);
    return answer;
  }

  /** Runs `work` on a PGlite that holds the schema. It must leave the schema as it is. */
  ask<Result>(work: (engine: Engine, schema: LoadedSchema) => Result): Promise<Awaited<Result>> {
    this.#hasNewAnswers = true;
    return withEngineLock(async (): Promise<Awaited<Result>> => {
      if (warm?.key !== this.#key) {
        await closeWarmEngine();
        const { engine, schema } = await this.#load();
        const idle = setTimeout(() => void withEngineLock(closeWarmEngine), IDLE_MS).unref();
        warm = { key: this.#key, engine, schema, idle };
      }
      warm.idle.refresh();
      return await work(warm.engine, warm.schema);
    });
  }

  /** Starts again without a statement that had to be stopped, which then fails like any other. */
  async #load(endless: Iterable<string> = []): Promise<Pick<Warm, 'engine' | 'schema'>> {
    const engine = await startEngine(this.#packages, this.#extensions, this.#cache);
    for (const sql of endless) engine.endless.add(sql);
    const known = engine.endless.size;
    try {
      // With a statement left out, the schema is no longer the one that is known.
      const same = known === 0 ? this.#schema : undefined;
      return { engine, schema: await loadSchema(engine, this.#batches, this.#searchPath, same) };
    } catch (error) {
      if (engine.endless.size === known) throw error;
      return this.#load(engine.endless);
    }
  }

  /**
   * Saves the cache for the next run. Unless `staysWarm`, it closes PGlite, whose timers would keep
   * the process alive.
   */
  async finish(staysWarm: boolean): Promise<void> {
    if (!staysWarm) await withEngineLock(closeWarmEngine);
    if (!this.#hasNewAnswers || this.#schema === undefined) return;
    // A busy machine may be why a statement was stopped, so that outcome is not kept.
    if (this.#schema.engineErrors.some(({ code }) => code === STOPPED)) return;
    this.#hasNewAnswers = false;
    const answers: Answers = {
      key: this.#key,
      schema: this.#schema,
      descriptions: [...this.#asked],
    };
    this.#cache.write(CACHE_ENTRY, JSON.stringify(answers));
  }
}
