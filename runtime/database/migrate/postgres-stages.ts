import { pause } from '../../values/pause.js';
import { MigrationError } from '../database-error.js';
import { installComponent, lockSchema } from '../install-component.js';
import type { Schema, SchemaMigration } from '../schema.js';
import type { Session } from '../session.js';
import { HISTORY, readHistory, writeHistory, type History } from './history.js';
import { assertKnownHistory, isNewDatabase, pendingMigrations } from './pending-migrations.js';
import { UNCHANGED } from './refusal.js';
import { runScripts } from './run-scripts.js';
import { hasChangesSince, readFingerprints } from './fingerprints.js';

export const CONCURRENTLY =
  /^((?:CREATE\s+(?:UNIQUE\s+)?INDEX|DROP\s+INDEX|REINDEX\s[^;]*?|ALTER\s+TABLE\s[^;]*?\sDETACH\s+PARTITION\s+\S+))\s+CONCURRENTLY\b/i;
const ADDS_LABEL = /^ALTER\s+TYPE\s[^;]*?\sADD\s+VALUE\s[^']*('(?:[^']|'')*')/i;

/** Stands in the record for the schema of a new database whose seeds have yet to run. */
const UNSEEDED = ['-- unseeded'];
const POLL_MS = 100;

/** Its own tool would commit it, or it adds an enum's label, which cannot be used until then. */
function needsCommit({ statements, transaction }: SchemaMigration): boolean {
  return (
    transaction !== undefined ||
    statements.some((sql) => ADDS_LABEL.test(sql) || CONCURRENTLY.test(sql))
  );
}

function refusesTransaction({ statements, transaction }: SchemaMigration): boolean {
  if (transaction === 'none') return true;
  return statements.some((sql, index) => {
    const label = ADDS_LABEL.exec(sql)?.[1];
    const usesLabel = (later: string): boolean =>
      !!label && !ADDS_LABEL.test(later) && later.includes(label);
    return CONCURRENTLY.test(sql) || statements.slice(index + 1).some(usesLabel);
  });
}

interface Plan {
  readonly history: History;
  readonly pending: readonly SchemaMigration[];
  readonly isNew: boolean;
}

/**
 * Runs the migrations when PostgreSQL cannot take them all in one transaction, in as few as it
 * can. Each is recorded with its transaction, so a later start goes on from there.
 */
export async function runInStages(
  root: Session,
  schema: Schema,
  baseline: number | string | undefined,
): Promise<void> {
  const { create, migrations = [] } = schema;
  if (!migrations.some(needsCommit)) return;

  async function plan(session: Session): Promise<Plan> {
    const history = await readHistory(session, schema);
    assertKnownHistory(history, schema);
    if (isNewDatabase(history, schema)) {
      return { history, pending: create.length > 0 ? [] : migrations, isNew: true };
    }
    const objects = history.declared ? undefined : await readFingerprints(session, schema);
    const hasDeclared = objects !== undefined && hasChangesSince([], schema, objects);
    const pending = pendingMigrations(history, schema, hasDeclared, baseline);
    return { history, pending, isNew: history.declared?.[0] === UNSEEDED[0] };
  }
  const currentPlan = (): Promise<Plan> => root.transaction(plan, { readOnly: true });

  // Waiting inside PostgreSQL would hold a snapshot, for which CONCURRENTLY waits in its turn.
  for (;;) {
    const { pending, history } = await currentPlan();
    if (!pending.some(needsCommit) && history.declared?.[0] !== UNSEEDED[0]) return;
    // Stages that are transactions take the schema's lock by themselves.
    const unlock = pending.some(refusesTransaction)
      ? await root.database.tryLock('migrations')
      : (): void => undefined;
    if (unlock) {
      try {
        for (let next = await currentPlan(); next.pending.length > 0; next = await currentPlan()) {
          await runStage(root, schema, next);
        }
        return;
      } finally {
        await unlock();
      }
    }
    await pause(POLL_MS);
  }
}

async function runStage(
  root: Session,
  schema: Schema,
  { history, pending, isNew }: Plan,
): Promise<void> {
  const at = pending.findIndex(needsCommit);
  const awkward = pending[at];
  const isBare = awkward !== undefined && refusesTransaction(awkward);
  const count = awkward === undefined ? pending.length : isBare ? Math.max(at, 1) : at + 1;
  const [stage, rest] = [pending.slice(0, count), pending.slice(count)];
  const runsBare = isBare && at === 0;
  const run = (session: Session): Promise<void> => runScripts(session, schema, stage);
  const migrations = schema.migrations?.filter((migration) => !rest.includes(migration)) ?? [];
  const unfinished = isNew ? UNSEEDED : (history.declared ?? []);
  const seeds = { name: 'A seed', statements: schema.seeds ?? [] };
  try {
    await root.transaction(
      async (session) => {
        await lockSchema(session);
        const { recorded } = await readHistory(session, schema);
        // Another process may have run this stage while this one waited for the lock.
        if (recorded.some(({ version }) => version === stage[0]?.version)) return;
        if (!runsBare) await run(session);
        await installComponent(session, HISTORY);
        if (isNew && rest.length === 0) await runScripts(session, schema, [seeds]);
        const create = rest.length === 0 ? schema.create : unfinished;
        await writeHistory(session, await readHistory(session, schema), {
          ...schema,
          migrations,
          create,
          repeatable: [],
        });
      },
      runsBare ? { before: run } : {},
    );
  } catch (error) {
    const isFirst = !runsBare && migrations.length === stage.length;
    if (error instanceof MigrationError && !isFirst) {
      const state = runsBare
        ? 'It cannot run in a transaction, so what it did up to there remains, as do the migrations before it.'
        : `The migrations before ${stage[0]?.name} remain.`;
      error.message = error.message.replace(UNCHANGED, state);
    }
    throw error;
  }
}
