import { createHash } from 'node:crypto';
import type { TextCache } from '../../ir/stage-context.js';
import {
  extensionsOf,
  startEngine,
  type Description,
  type Engine,
  type Refusal,
} from './engine.js';
import { loadSchema, type Batch, type LoadedSchema } from './load-schema.js';
import type { Packages } from './packages.js';

const CACHE_ENTRY = 'PGlite answers';
const IDLE_MS = 15 * 60_000;

interface Answers {
  readonly key: string;
  readonly schema: LoadedSchema;
  readonly descriptions: readonly (readonly [sql: string, Description | Refusal])[];
}

interface Warm {
  readonly key: string;
  readonly engine: Engine;
  readonly schema: LoadedSchema;
  readonly idle: NodeJS.Timeout;
}

/** A PGlite holds hundreds of megabytes, so a process keeps only its latest, and takes turns. */
let warm: Warm | undefined;
let turn: Promise<unknown> = Promise.resolve();

function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = turn.then(work);
  turn = result.catch(() => undefined);
  return result;
}

async function cool(): Promise<void> {
  const cooling = warm;
  warm = undefined;
  clearTimeout(cooling?.idle);
  await cooling?.engine.close();
}

/** Answers questions about one schema, and starts PGlite only for one that is new. */
export class Oracle {
  readonly #batches: readonly Batch[];
  readonly #packages: Packages;
  readonly #cache: TextCache;
  readonly #extensions: readonly string[];
  readonly #key: string;
  readonly #earlier: Map<string, Description | Refusal>;
  readonly #asked = new Map<string, Description | Refusal>();
  #schema: LoadedSchema | undefined;
  #hasNews = false;

  constructor(batches: readonly Batch[], packages: Packages, cache: TextCache) {
    this.#batches = batches;
    this.#packages = packages;
    this.#cache = cache;
    this.#extensions = extensionsOf(
      batches.flatMap(({ steps }) => steps.map(({ sql }) => sql)),
      packages,
    );
    this.#key = createHash('sha256')
      .update(JSON.stringify([packages.pgliteVersion, this.#extensions, batches]))
      .digest('hex');
    const stored = JSON.parse(cache.read(CACHE_ENTRY) ?? '{}') as Answers;
    const answers = stored.key === this.#key ? stored : undefined;
    this.#schema = answers?.schema;
    this.#earlier = new Map(answers?.descriptions);
  }

  async schema(): Promise<LoadedSchema> {
    return (this.#schema ??= await this.ask((_, schema) => schema));
  }

  async describe(sql: string): Promise<Description | Refusal> {
    const answer =
      this.#asked.get(sql) ??
      this.#earlier.get(sql) ??
      (await this.ask((engine) => engine.describe(sql)));
    this.#asked.set(sql, answer);
    return answer;
  }

  /** Runs `work` on a PGlite that holds the schema. It must leave the schema as it is. */
  ask<Result>(work: (engine: Engine, schema: LoadedSchema) => Result): Promise<Awaited<Result>> {
    this.#hasNews = true;
    return inTurn(async (): Promise<Awaited<Result>> => {
      if (warm?.key !== this.#key) {
        await cool();
        const engine = await startEngine(this.#packages, this.#extensions, this.#cache);
        const schema = await loadSchema(engine, this.#batches);
        const idle = setTimeout(() => void inTurn(cool), IDLE_MS).unref();
        warm = { key: this.#key, engine, schema, idle };
      }
      warm.idle.refresh();
      return await work(warm.engine, warm.schema);
    });
  }

  /** Keeps the answers for the next run. PGlite's timers would keep a process from ending. */
  async finish(staysWarm: boolean): Promise<void> {
    if (!staysWarm) await inTurn(cool);
    if (!this.#hasNews || this.#schema === undefined) return;
    this.#hasNews = false;
    const answers: Answers = {
      key: this.#key,
      schema: this.#schema,
      descriptions: [...this.#asked],
    };
    this.#cache.write(CACHE_ENTRY, JSON.stringify(answers));
  }
}
