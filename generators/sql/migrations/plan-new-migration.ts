import { posix } from 'node:path';
import { structureOf } from '../../../runtime/database/migrate/structure.js';
import type { Schema } from '../../../runtime/database/schema.js';
import { errorAt, warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../../ir/database.js';
import type { SourceFile } from '../../ir/source.js';
import type { BackendContext, SqlBackend } from '../backend.js';
import type { DraftStep } from './draft-step.js';
import {
  firstSlot,
  migrationText,
  nextSlot,
  noteComment,
  type MigrationSlot,
} from './next-file.js';
import { buildsAllOf, emptyStart, replayError, type Replay, type ReplayStart } from './replay.js';

export interface NewMigrationRequest {
  readonly backend: SqlBackend;
  readonly context: BackendContext;
  readonly title: string;
  /** Write a file even when the schema has not changed. */
  readonly empty: boolean;
  readonly database: DatabaseIr;
  readonly patterns: readonly string[];
  readonly snapshots: readonly ReplayStart[];
  /** The schema of the app as it was last generated, if that is known. */
  readonly generated: Schema | undefined;
  readonly now: Date;
}

export interface NewMigration {
  readonly files: readonly SourceFile[];
  readonly diagnostics: readonly Diagnostic[];
}

const MIGRATIONS = { config: ['sql', 'migrations'] };

export async function planNewMigration(request: NewMigrationRequest): Promise<NewMigration> {
  const { title, database, patterns, now, backend, context } = request;
  const last = database.migrations.findLast(({ isRepeatable }) => !isRepeatable);
  const usesSqlDelight = database.setup.some(({ at }) => at.path.endsWith('.sq'));
  let slot = last ? nextSlot(title, last, now) : firstSlot(title, patterns, usesSqlDelight);
  if (!slot) {
    const message = 'No pattern of `sql.migrations` says where a migration would go.';
    const hint = "Add one, such as 'sql/migrations/*.sql'.";
    return { files: [], diagnostics: [errorAt('migration/no-folder', message, MIGRATIONS, hint)] };
  }
  if (!database.setup.some(({ kind }) => kind === 'schema')) return drafted([], slot, []);

  const { base, isGenerated } = await findBase(request, slot);
  if (base.failure) return { files: [], diagnostics: [replayError(base.start, base.failure)] };
  const steps = request.empty ? [] : await backend.draft(base.statements, database, context);
  const baseSteps = base.statements.map((sql) => ({ statements: [sql] }));
  const extra: SourceFile[] = [];
  if (isGenerated && slot.format !== 'sqldelight' && !last) {
    // The first migration restates the schema that databases have been created with so far.
    if (steps.length === 0 && !request.empty) return drafted(baseSteps, slot, []);
    const first = firstSlot('initial', patterns, usesSqlDelight) ?? slot;
    extra.push({ path: first.path, text: migrationText(baseSteps, first.format) });
    slot = nextSlot(title, first, now);
  } else if (isGenerated) {
    const path = posix.join(posix.dirname(slot.path), `${slot.version}.schema`);
    const header = `-- The schema before migration ${slot.version}, for \`tenon migrate\` to start from.\n\n`;
    extra.push({ path, text: header + migrationText(baseSteps, 'plain') });
  }
  if (steps.length === 0 && !request.empty) return { files: extra, diagnostics: [] };
  return drafted(steps, slot, extra);
}

/** The schema of a database that has run every migration so far. */
async function findBase(
  { database, snapshots, generated, backend, context }: NewMigrationRequest,
  { format }: MigrationSlot,
): Promise<{ base: Replay; isGenerated: boolean }> {
  const { migrations, setup } = database;
  const base = await backend.replay(snapshots.at(-1) ?? emptyStart(database), database, context);
  if (snapshots.length > 0) return { base, isGenerated: false };
  const current = setup.filter(({ kind }) => kind === 'schema').map(({ sql }) => sql);
  const create = generated?.create.length ? generated.create : undefined;
  const earlier = create ?? (migrations.length === 0 ? current : undefined);
  // Numbered .sql files start from an empty database. Most .sqm files upgrade a schema that is no
  // longer written down.
  const isWhole =
    format === 'sqldelight' ? buildsAllOf(structureOf(earlier ?? []), base) : !base.failure;
  if (!earlier || (isWhole && migrations.length > 0)) return { base, isGenerated: false };
  const known = new Set(generated?.migrations?.map(({ version }) => version));
  const at = { path: '', line: 1, column: 1 };
  const start = {
    label: 'the schema that was last generated',
    statements: earlier.map((sql) => ({ sql, at })),
    pending: migrations.filter(({ version }) => !known.has(version)),
  };
  return { base: await backend.replay(start, database, context), isGenerated: true };
}

function drafted(
  steps: readonly DraftStep[],
  slot: MigrationSlot,
  extra: readonly SourceFile[],
): NewMigration {
  const { path, format } = slot;
  const text = migrationText(steps, format);
  const lines = text.split('\n');
  const diagnostics = steps
    .flatMap(({ notes = [] }) => notes)
    .map((note) => {
      const at = { path, line: lines.indexOf(noteComment(note)) + 1, column: 4 };
      const code = note.kind === 'drops-data' ? 'migration/drops-data' : 'migration/needs-review';
      return warningAt(code, note.text, at);
    });
  return { files: [...extra, { path, text }], diagnostics };
}
