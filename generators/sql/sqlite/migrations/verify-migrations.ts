import {
  differences,
  structureOf,
  type Part,
  type Structure,
} from '../../../../runtime/database/migrate/structure.js';
import { errorAt, type Diagnostic } from '../../../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../../../ir/database.js';
import type { Position } from '../../../ir/source.js';
import {
  buildsAllOf,
  emptyStart,
  replayError,
  snapshotHint,
  type Replay,
  type ReplayStart,
  type Verification,
} from '../../migrations/replay.js';
import { replay } from './replay.js';
import { openDeclared } from './scratch-database.js';

/** Replays the migrations from every known start, and compares each end with the declared schema. */
export async function verifyMigrations(
  database: DatabaseIr,
  snapshots: readonly ReplayStart[],
): Promise<Verification> {
  const scratch = await openDeclared(database);
  const fromEmpty = await replay(emptyStart(database), database);
  const hasCreates = database.setup.some(({ kind }) => kind === 'schema');
  const declared = hasCreates ? scratch.structure : fromEmpty.structure;
  scratch.engine.close();
  const replays = snapshots.length === 0 || buildsAllOf(declared, fromEmpty) ? [fromEmpty] : [];
  for (const start of snapshots) replays.push(await replay(start, database));

  // Each error is reported once, for the latest start that shows it.
  const found = new Map<string, Diagnostic>();
  for (const outcome of replays) {
    const { start, failure, structure } = outcome;
    if (failure) found.set(JSON.stringify(failure), replayError(start, failure));
    for (const key of failure ? [] : mainDifferences(declared, structure)) {
      found.set(key, mismatch(key, declared.get(key), outcome, database));
    }
  }
  return { starts: replays.map(({ start }) => start.label), diagnostics: [...found.values()] };
}

/**
 * The parts that differ. A table that only one side has is listed without its columns, indexes and
 * triggers.
 */
function mainDifferences(declared: Structure, actual: Structure): string[] {
  return differences(declared, actual).filter((key) => {
    const table = `table ${(declared.get(key) ?? actual.get(key))?.table}`;
    return declared.has(table) === actual.has(table);
  });
}

function mismatch(
  key: string,
  want: Part | undefined,
  outcome: Replay,
  database: DatabaseIr,
): Diagnostic {
  const { start, structure } = outcome;
  const have = structure.get(key);
  const subject = key.replace(/^(constraints of|\w+) (.*)/s, '$1 `$2`');
  const shown = (part: Part): string => (part.shape === '' ? 'nothing' : `\`${part.shape}\``);
  let outcomeText = `leave ${subject}, which the schema does not declare`;
  if (want && !have) outcomeText = `do not create ${subject}`;
  else if (want && have) {
    outcomeText = /^(view|trigger)$/.test(want.kind)
      ? `end with another definition of ${subject}`
      : `give ${subject} as ${shown(have)}, and the schema declares ${shown(want)}`;
  }
  const mayLackStart = !have && want?.kind === 'table' && start.statements.length === 0;
  const hint = `Run \`tenon migrate new NAME\` to draft what is missing. ${mayLackStart ? snapshotHint(start) : ''}`;
  const message = `From ${start.label}, the migrations ${outcomeText}.`;
  return errorAt(
    'migration/schema-mismatch',
    message,
    placeOf(key, want ?? have, database),
    hint.trim(),
  );
}

/** The declaration if there is one, and otherwise the migration that made the part. */
function placeOf(key: string, part: Part | undefined, database: DatabaseIr): Position {
  const { tables, setup, migrations } = database;
  const table = tables.find(({ name }) => name.toLowerCase() === part?.table);
  const column = table?.columns.find(({ name }) => name.toLowerCase() === part?.name);
  if (column && part?.kind === 'column') return column.at;
  const statements = [
    ...setup,
    ...migrations.flatMap((migration) => migration.statements).reverse(),
  ];
  const creator = statements.find(({ sql }) => structureOf([sql]).has(key));
  return creator?.at ?? table?.at ?? { path: migrations.at(-1)?.path ?? '', line: 1, column: 1 };
}
