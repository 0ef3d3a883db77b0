import type { Engine, EngineError } from '../engine.js';
import { READ_CATALOG, type CatalogRow } from './read-catalog.js';
import type { StoredCatalog } from './stored-catalog.js';
import { READ_FINGERPRINTS } from '../../../../runtime/database/migrate/fingerprints.js';
import { quoteName } from '../../text/tokens.js';
import { LENIENCIES, StandIns, type Leniency } from './stand-ins.js';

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
  /** What it makes is not the app's own. */
  readonly isExternal?: boolean;
}

/**
 * The result of building the schema. A step is identified by its index among the steps of all
 * batches.
 */
export interface LoadedSchema {
  readonly catalog: StoredCatalog;
  /** The steps that ran, in the order in which they did. */
  readonly ran: readonly number[];
  /** Those among them that could not really run, as they need one of the missing extensions. */
  readonly skipped: readonly number[];
  readonly missingExtensions: readonly string[];
  /** The types that were taken to be a missing extension's. */
  readonly guessedTypes: readonly string[];
  readonly fingerprints: Readonly<Record<string, string>>;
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

/** A migration with these may count on its transaction, as one that breaks a deferred key for a while does. */
const NEEDS_TRANSACTION =
  /^(INSERT|UPDATE|DELETE|LOCK|SET\s+(LOCAL|CONSTRAINTS))\b|\bON\s+COMMIT\b/i;

/** Sets the search path. Its schemas exist on the server, unless the statements themselves create them. */
export async function enterSearchPath(
  engine: Engine,
  searchPath: readonly string[],
  statements: readonly string[],
): Promise<void> {
  const created = statements.map((sql) =>
    /^CREATE\s+SCHEMA\s+(?:IF\s+NOT\s+EXISTS\s+)?"?([^\s"]+)/i.exec(sql)?.[1]?.toLowerCase(),
  );
  for (const schema of searchPath) {
    if (schema !== '$user' && !created.includes(schema.toLowerCase()))
      await engine.run(`CREATE SCHEMA IF NOT EXISTS ${quoteName(schema)}`);
  }
  await engine.resetSettings(searchPath);
}

async function readFingerprints(engine: Engine): Promise<[string, string][]> {
  const rows = await engine.rows<{ key: string; hash: string }>(READ_FINGERPRINTS);
  return rows.map(({ key, hash }) => [key, hash]);
}

/** Builds the schema. `known` is what that gave before, and saves reading it all back. */
export async function loadSchema(
  engine: Engine,
  batches: readonly Batch[],
  searchPath: readonly string[],
  known?: LoadedSchema,
): Promise<LoadedSchema> {
  await enterSearchPath(
    engine,
    searchPath,
    batches.flatMap(({ steps }) => steps.map(({ sql }) => sql)),
  );
  const standIns = new StandIns(engine);
  const ran: number[] = [];
  const skipped: number[] = [];
  const engineErrors = new Map<number, EngineError>();
  let origins: Record<string, [number, string]> = {};

  async function run({ sql, target }: Step, step: number, leniency: Leniency): Promise<void> {
    const outcome = COPIES_IN.test(sql) ? NO_COPY : await standIns.run(sql, leniency);
    if (typeof outcome === 'object') return void engineErrors.set(step, outcome);
    engineErrors.delete(step);
    ran.push(step);
    if (outcome === 'skipped') skipped.push(step);
    if (known || target === undefined || outcome === 'skipped') return;
    const parts = await engine.rows<{ oid: number; number: number; name: string }>(
      PARTS_OF,
      target,
    );
    for (const { oid, number, name } of parts) {
      origins[oid] ??= [step, target];
      origins[`${oid}.${number}`] ??= [step, name];
    }
  }

  type Numbered = readonly (readonly [Step, number])[];

  /** Returns whether the steps all ran. If not, nothing is left of them. */
  async function runAsTransaction(steps: Numbered): Promise<boolean> {
    const [ranBefore, originsBefore] = [ran.length, { ...origins }];
    await engine.run('BEGIN');
    let isWhole = true;
    for (const [step, index] of steps) {
      isWhole &&= !/^CREATE\s+EXTENSION/i.test(step.sql);
      if (isWhole) await run(step, index, 'none');
      isWhole &&= !engineErrors.has(index) && !skipped.includes(index);
    }
    // A failure that was passed over has still aborted the transaction.
    isWhole &&= !(await engine.run('SELECT'));
    if (!(await engine.run(isWhole ? 'COMMIT' : 'ROLLBACK')) && isWhole) return true;
    ran.length = ranBefore;
    origins = originsBefore;
    return false;
  }

  async function runInAnyOrder(steps: Numbered): Promise<void> {
    let waiting = steps;
    for (const leniency of LENIENCIES) {
      for (let before = Infinity; waiting.length < before;) {
        before = waiting.length;
        for (const [step, index] of waiting) await run(step, index, leniency);
        waiting = waiting.filter(([, index]) => engineErrors.has(index));
      }
    }
  }

  let count = 0;
  let external = new Map<string, string>();
  for (const { steps, anyOrder, isExternal } of batches) {
    const numbered = steps.map((step) => [step, count++] as const);
    if (anyOrder) await runInAnyOrder(numbered);
    else if (
      !steps.some(({ sql }) => NEEDS_TRANSACTION.test(sql)) ||
      !(await runAsTransaction(numbered))
    ) {
      for (const [step, index] of numbered) await run(step, index, 'skip');
    }
    await engine.resetSettings();
    if (!known && isExternal && steps.length > 0)
      external = new Map(await readFingerprints(engine));
  }
  if (known) return known;
  const fingerprints = (await readFingerprints(engine)).filter(([key]) => !external.has(key));
  const [{ catalog }] = (await engine.rows<CatalogRow>(READ_CATALOG)) as [CatalogRow];
  return {
    catalog,
    ran,
    skipped,
    missingExtensions: standIns.missingExtensions,
    guessedTypes: [...standIns.guessedTypes],
    fingerprints: Object.fromEntries(fingerprints),
    engineErrors: [...engineErrors].map(([step, one]) => ({ ...one, step })),
    origins,
  };
}
