import type { Structure } from '../../../runtime/database/migrate/structure.js';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../../ir/database.js';
import type { MigrationsIr, MigrationStatement } from '../../ir/migrations.js';

/** A schema that a database had once, from which later migrations can be replayed. */
export interface ReplayStart {
  /** How messages name it. */
  readonly label: string;
  readonly statements: readonly MigrationStatement[];
  readonly pending: MigrationsIr;
}

/** The statement at which a replay stopped, and the database's message. */
export interface ReplayFailure {
  readonly statement: MigrationStatement;
  readonly message: string;
  /** The statement names a table that does not exist, so a snapshot may be missing. */
  readonly isMissingTable: boolean;
}

/** The result of `tenon migrate verify`. */
export interface Verification {
  /** The starts that the migrations were replayed from. */
  readonly starts: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The schema that results from running the pending migrations on one earlier schema. */
export interface Replay {
  readonly start: ReplayStart;
  readonly statements: readonly string[];
  readonly structure: Structure;
  readonly failure: ReplayFailure | undefined;
}

export function emptyStart({ migrations }: DatabaseIr): ReplayStart {
  return { label: 'an empty database', statements: [], pending: migrations };
}

/**
 * Whether the replay created every wanted table. Migrations that only upgrade an older schema do
 * not.
 */
export function buildsAllOf(wanted: Structure, { structure, failure }: Replay): boolean {
  return !failure && [...wanted].every(([key, { kind }]) => kind !== 'table' || structure.has(key));
}

export function snapshotHint({ pending }: ReplayStart): string {
  const version = pending[0]?.version ?? 'N';
  return `If the migrations upgrade an older schema, put that beside them: a database file named \`${version}.db\`, or its CREATE statements in \`${version}.schema\`.`;
}

export function replayError(
  start: ReplayStart,
  { statement, message, isMissingTable }: ReplayFailure,
): Diagnostic {
  const text = `Replayed from ${start.label}, this statement fails: ${message}.`;
  const lacksStart = start.statements.length === 0 && isMissingTable;
  const at = statement.at.path.endsWith('.db') ? { config: ['sql', 'migrations'] } : statement.at;
  return errorAt('migration/replay-failed', text, at, lacksStart ? snapshotHint(start) : undefined);
}
