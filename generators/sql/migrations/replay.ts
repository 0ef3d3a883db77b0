import type { Structure } from '../../../runtime/database/migrate/structure.js';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../../ir/database.js';
import { ScratchDatabase, type Failure } from '../sqlite/migrations/scratch-database.js';
import type { Start } from './snapshots.js';

/** Where the migrations lead from one start. */
export interface Replay {
  readonly start: Start;
  readonly statements: readonly string[];
  readonly structure: Structure;
  readonly failure: Failure | undefined;
}

export function emptyStart({ migrations }: DatabaseIr): Start {
  return { label: 'an empty database', statements: [], pending: migrations };
}

export async function replay(start: Start, database: DatabaseIr): Promise<Replay> {
  const scratch = await ScratchDatabase.open(database);
  const failure = scratch.run(start.statements) ?? scratch.migrate(start.pending);
  const { statements, structure } = scratch;
  scratch.engine.close();
  return { start, statements, structure, failure };
}

/** Whether the migrations made every table, as those that only upgrade an older schema do not. */
export function buildsAllOf(wanted: Structure, { structure, failure }: Replay): boolean {
  return !failure && [...wanted].every(([key, { kind }]) => kind !== 'table' || structure.has(key));
}

export function snapshotHint({ pending }: Start): string {
  const version = pending[0]?.version ?? 'N';
  return `If the migrations upgrade an older schema, put that beside them: a database file named \`${version}.db\`, or its CREATE statements in \`${version}.schema\`.`;
}

export function replayError(start: Start, { statement, message }: Failure): Diagnostic {
  const text = `Replayed from ${start.label}, this statement fails: ${message}.`;
  const lacksStart =
    start.statements.length === 0 && /no such table|^relation .* does not exist/.test(message);
  const at = statement.at.path.endsWith('.db') ? { config: ['sql', 'migrations'] } : statement.at;
  return errorAt('migration/replay-failed', text, at, lacksStart ? snapshotHint(start) : undefined);
}
