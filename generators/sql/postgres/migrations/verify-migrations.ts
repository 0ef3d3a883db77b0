import { errorAt, type Diagnostic } from '../../../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../../../ir/database.js';
import type { Position } from '../../../ir/source.js';
import type { BackendContext } from '../../backend.js';
import {
  emptyStart,
  replayError,
  type ReplayStart,
  type Verification,
} from '../../migrations/replay.js';
import { qualified } from '../schema/stored-catalog.js';
import { findCreateStatement } from './find-create-statement.js';
import { differences, type Part } from './read-structure.js';
import { declaredStructure, withScratch } from './scratch.js';

/** Replays the migrations from every known start, and compares each end with the declared schema. */
export async function verifyMigrations(
  database: DatabaseIr,
  snapshots: readonly ReplayStart[],
  context: BackendContext,
): Promise<Verification> {
  const declared = await declaredStructure(database, context);
  const starts = snapshots.length > 0 ? snapshots : [emptyStart(database)];
  const found = new Map<string, Diagnostic>();
  for (const start of starts) {
    const scripts = [start.statements, ...start.pending.map(({ statements }) => statements)];
    const { structure, failure } = await withScratch(
      scripts,
      database,
      context,
      (scratch) => scratch,
    );
    if (failure) found.set(JSON.stringify(failure), replayError(start, failure));
    for (const key of failure ? [] : differences(declared, structure)) {
      const [want, have] = [declared.get(key), structure.get(key)];
      const message = `From ${start.label}, the migrations ${outcome(key, want, have)}.`;
      const hint = 'Run `tenon migrate new NAME` to draft what is missing.';
      found.set(
        key,
        errorAt('migration/schema-mismatch', message, placeOf(want ?? have, database), hint),
      );
    }
  }
  return { starts: starts.map(({ label }) => label), diagnostics: [...found.values()] };
}

function outcome(key: string, want: Part | undefined, have: Part | undefined): string {
  if (!want) return `leave ${key}, which the schema does not declare`;
  if (!have) return `do not create ${key}`;
  return /^(column|type|sequence)$/.test(want.kind)
    ? `give ${key} as \`${have.shape}\`, and the schema declares \`${want.shape}\``
    : `end with another definition of ${key}`;
}

/** The declaration if there is one, and otherwise the migration that made the part. */
function placeOf(part: Part | undefined, { tables, setup, migrations }: DatabaseIr): Position {
  const plain = (sql: string | null | undefined): string | undefined => sql?.replaceAll('"', '');
  const table = tables.find(({ schema, name }) => qualified(schema, name) === plain(part?.table));
  const column =
    part?.kind === 'column'
      ? table?.columns.find(({ name }) => name === plain(part.name))
      : undefined;
  const creator =
    part &&
    [setup, ...migrations.map(({ statements }) => statements).reverse()]
      .map((statements) => findCreateStatement(part, statements))
      .find(Boolean);
  return (
    (column ?? creator ?? table)?.at ?? { path: migrations.at(-1)?.path ?? '', line: 1, column: 1 }
  );
}
