import type { Engine, EngineError } from '../engine.js';
import { READ_CATALOG, type CatalogRow } from './read-catalog.js';
import type { StoredCatalog } from './stored-catalog.js';

/** One statement that builds the schema. */
export interface Step {
  readonly sql: string;
  /** The table or view that it creates or alters, as SQL. */
  readonly target?: string | undefined;
}

/** Steps that run together. Settings that they change last no longer than that. */
export interface Batch {
  readonly steps: readonly Step[];
  /** Whether failed steps are retried, since they may only need a later step to run first. */
  readonly anyOrder: boolean;
}

/**
 * The result of building the schema. A step is identified by its index among the steps of all
 * batches.
 */
export interface LoadedSchema {
  readonly catalog: StoredCatalog;
  /** The steps that ran, in the order in which they did. */
  readonly ran: readonly number[];
  readonly engineErrors: readonly (EngineError & { readonly step: number })[];
  /**
   * For each relation (`oid`) and column (`oid.number`): the step that created it, and its name at
   * that time.
   */
  readonly origins: Readonly<Record<string, readonly [step: number, name: string]>>;
}

const PARTS_OF = `SELECT attrelid::int AS oid, attnum AS number, attname AS name FROM pg_attribute
WHERE attrelid = to_regclass($1) AND attnum > 0`;

/** PGlite would wait for ever for the rows of such a COPY. */
const COPIES_IN = /^COPY\b[^]*\bFROM\s+STDIN\b/i;
const NO_COPY: EngineError = {
  code: '0A000',
  message: 'COPY cannot read rows from the file',
  hint: 'Write them as an INSERT, as `pg_dump --inserts` does.',
};

export async function loadSchema(engine: Engine, batches: readonly Batch[]): Promise<LoadedSchema> {
  const ran: number[] = [];
  const engineErrors = new Map<number, EngineError>();
  const origins: Record<string, [number, string]> = {};

  async function run({ sql, target }: Step, step: number): Promise<void> {
    const engineError = COPIES_IN.test(sql) ? NO_COPY : await engine.run(sql);
    if (engineError) return void engineErrors.set(step, engineError);
    engineErrors.delete(step);
    ran.push(step);
    if (target === undefined) return;
    const parts = await engine.rows<{ oid: number; number: number; name: string }>(
      PARTS_OF,
      target,
    );
    for (const { oid, number, name } of parts) {
      origins[oid] ??= [step, target];
      origins[`${oid}.${number}`] ??= [step, name];
    }
  }

  let count = 0;
  for (const { steps, anyOrder } of batches) {
    let waiting = steps.map((step) => [step, count++] as const);
    for (let before = Infinity; waiting.length < before;) {
      before = waiting.length;
      for (const [step, index] of waiting) await run(step, index);
      if (anyOrder) waiting = waiting.filter(([, index]) => engineErrors.has(index));
    }
    await engine.resetSettings();
  }
  const [{ catalog }] = (await engine.rows<CatalogRow>(READ_CATALOG)) as [CatalogRow];
  return {
    catalog,
    ran,
    engineErrors: [...engineErrors].map(([step, one]) => ({ ...one, step })),
    origins,
  };
}
