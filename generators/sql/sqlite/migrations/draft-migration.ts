import type { Part, Structure } from '../../../../runtime/database/migrate/structure.js';
import type { DatabaseIr } from '../../../ir/database.js';
import { draftAlter } from './draft-alter.js';
import { draftRebuild } from './draft-rebuild.js';
import type { DraftStep } from '../../migrations/draft-step.js';
import { quoteName, realName } from './names.js';
import { runnableStatements } from '../../migrations/runnable-statements.js';
import { guardRebuilds } from './guard-rebuilds.js';
import { openDeclared, ScratchDatabase } from './scratch-database.js';
import { isSameTable, readTable } from './table-change.js';

/** The steps from an earlier schema to the declared one. Each is tried as it is drafted. */
export async function draftMigration(
  earlier: readonly string[],
  database: DatabaseIr,
): Promise<DraftStep[]> {
  const target = await openDeclared(database);
  const scratch = await ScratchDatabase.open(database);
  for (const sql of earlier) scratch.engine.run(sql);
  const steps: DraftStep[] = [];
  const add = (step: DraftStep): void => {
    const script = { path: 'draft.sql', text: step.statements.join(';\n') };
    const failure = scratch.run(runnableStatements(script, 'sqlite', guardRebuilds).statements);
    const text = `This fails as it stands: ${failure?.message}.`;
    steps.push(
      failure ? { ...step, notes: [...(step.notes ?? []), { kind: 'needs-review', text }] } : step,
    );
  };
  const wanted = target.structure;
  const before = scratch.structure;

  for (const kind of ['trigger', 'view', 'index'] as const) {
    for (const [key, part] of partsOf(before, kind)) {
      if (wanted.get(key)?.shape !== part.shape) add({ statements: [drop(part, scratch)] });
    }
  }
  const created = partsOf(wanted, 'table').filter(([key]) => !before.has(key));
  for (const [, { sql }] of created) add({ statements: [sql] });
  for (const [key, part] of partsOf(before, 'table')) {
    const successor = wanted.get(key);
    if (successor && isSameTable(part.name, before, wanted)) continue;
    if (!successor || [part, successor].some(({ shape }) => shape.startsWith('virtual'))) {
      add(replaceTable(part, successor, scratch, target));
      continue;
    }
    const from = readTable(part.name, scratch, before);
    const to = readTable(part.name, target, wanted);
    const declared = database.tables.find(({ name }) => name === to.name)?.columns ?? [];
    add(draftAlter(from, to, scratch) ?? draftRebuild(from, to, scratch, declared));
  }
  for (const [, table] of created) {
    const statements = reindex(table, target);
    if (statements.length > 0 && earlier.length > 0) add({ statements });
  }
  // Dropping a table or a view took its indexes and triggers with it.
  const remaining = scratch.structure;
  for (const kind of ['index', 'view', 'trigger'] as const) {
    for (const [key, part] of partsOf(wanted, kind)) {
      if (!remaining.has(key)) add(createPart(part, before.get(key), before));
    }
  }
  scratch.engine.close();
  target.engine.close();
  return steps;
}

function partsOf(structure: Structure, wanted: Part['kind']): [string, Part][] {
  return [...structure].filter(([, { kind }]) => kind === wanted);
}

/** An index or a trigger that an old upgrade forgot may be missing from some databases. */
function drop({ kind, name }: Part, { engine }: ScratchDatabase): string {
  const guard = kind === 'table' ? '' : ' IF EXISTS';
  return `DROP ${kind.toUpperCase()}${guard} ${quoteName(realName(name, engine), engine)}`;
}

/** A full-text table over another table's rows starts out empty, until it is told to read them. */
function reindex(table: Part | undefined, { engine }: ScratchDatabase): string[] {
  if (!table || !/^virtual using fts.*\bcontent = (?!''|[,)])/.test(table.shape)) return [];
  const name = quoteName(realName(table.name, engine), engine);
  return [`INSERT INTO ${name} (${name}) VALUES ('rebuild')`];
}

function replaceTable(
  old: Part,
  successor: Part | undefined,
  scratch: ScratchDatabase,
  target: ScratchDatabase,
): DraftStep {
  const name = realName(old.name, scratch.engine);
  const refill = reindex(successor, target);
  const advice = successor
    ? 'Fill it again.'
    : `If it was renamed, use ALTER TABLE ${name} RENAME TO instead.`;
  return {
    statements: [drop(old, scratch), ...(successor ? [successor.sql] : []), ...refill],
    notes:
      refill.length > 0
        ? []
        : [{ kind: 'drops-data', text: `Every row of ${name} is deleted. ${advice}` }],
  };
}

function createPart(part: Part, old: Part | undefined, before: Structure): DraftStep {
  const isNewRule =
    part.shape.startsWith('unique') &&
    old?.shape !== part.shape &&
    before.has(`table ${part.table}`);
  const text = `The index ${part.name} is unique. Rows that repeat its key stop the upgrade.`;
  return { statements: [part.sql], notes: isNewRule ? [{ kind: 'needs-review', text }] : [] };
}
