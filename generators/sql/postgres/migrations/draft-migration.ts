import type { DatabaseIr } from '../../../ir/database.js';
import type { BackendContext } from '../../backend.js';
import type { DraftStep } from '../../migrations/draft-step.js';
import type { Engine } from '../engine.js';
import { addition, alteration, removal, review } from './draft-changes.js';
import { findCreateStatement } from './find-create-statement.js';
import { differences, KINDS, readStructure, type Part, type Structure } from './read-structure.js';
import { declaredStatements, declaredStructure, withScratch } from './scratch.js';

/** These hold no data, so one that changes is dropped and made again. */
const REMADE = /^(constraint|index|view|trigger|row security|policy)$/;

/** Drafts by comparing PostgreSQL's catalogs. Each step is tried as it is drafted. */
export async function draftMigration(
  earlier: readonly string[],
  database: DatabaseIr,
  context: BackendContext,
): Promise<DraftStep[]> {
  const wanted = await declaredStructure(database, context);
  const script = earlier.map((sql) => ({ sql, at: { path: '', line: 1, column: 1 } }));
  return withScratch([script], database, context, ({ engine, structure }) =>
    draft(engine, structure, wanted, database),
  );
}

async function draft(
  engine: Engine,
  before: Structure,
  wanted: Structure,
  database: DatabaseIr,
): Promise<DraftStep[]> {
  const done: DraftStep[] = [];
  const failures = new Map<string, [DraftStep, string]>();
  /** A step that fails may only need another to come first, so later rounds try it again. */
  async function attempt(steps: readonly DraftStep[]): Promise<void> {
    for (const step of steps) {
      const sql = step.statements.join('\n;');
      if (done.some(({ statements }) => statements.join('\n;') === sql)) continue;
      const engineError = await engine.run(sql);
      if (engineError) failures.set(sql, [step, engineError.message]);
      else done.push(step);
    }
  }

  await attempt(inTheWay(before, wanted).map(removal));
  let now = await readStructure(engine);
  for (let count = -1; count < done.length;) {
    count = done.length;
    failures.clear();
    for (const steps of PHASES) {
      const drafted = steps({ now, wanted, before, database });
      await attempt(drafted);
      if (drafted.length > 0) now = await readStructure(engine);
    }
  }
  const failed = [...failures.values()].map(([step, message]) => ({
    ...step,
    notes: [...(step.notes ?? []), review(`This fails as it stands: ${message}.`)],
  }));
  const left = differences(wanted, now).map((key) =>
    review(`Tenon could not draft the change to ${key.replace(/\s+/g, ' ')}.`),
  );
  return [...done, ...failed, ...(left.length > 0 ? [{ statements: [], notes: left }] : [])];
}

interface State {
  readonly now: Structure;
  readonly wanted: Structure;
  readonly before: Structure;
  readonly database: DatabaseIr;
}

const ofKind = (structure: Structure, kind: Part['kind']): [string, Part][] =>
  [...structure].filter(([, part]) => part.kind === kind);

function drops(pattern: RegExp): (state: State) => DraftStep[] {
  return ({ now, wanted }) => {
    const keys = new Set(differences(wanted, now));
    return KINDS.filter((kind) => pattern.test(kind))
      .flatMap((kind) => ofKind(now, kind))
      .reverse()
      .filter(([key, { kind }]) => keys.has(key) && (REMADE.test(kind) || !wanted.has(key)))
      .map(([, part]) => removal(part));
  };
}

function makes(kind: Part['kind']): (state: State) => DraftStep[] {
  return ({ now, wanted, before, database }) => {
    const keys = new Set(differences(wanted, now));
    return ofKind(wanted, kind).flatMap(([key, want]) => {
      const have = now.get(key);
      if (!keys.has(key)) return [];
      if (have) return alteration(have, want);
      const sql = findCreateStatement(want, declaredStatements(database))?.sql ?? want.create;
      return sql === null ? [] : addition(want, sql, before);
    });
  };
}

const PHASES = [
  drops(REMADE),
  ...KINDS.map(makes),
  drops(/^(schema|extension|type|sequence|function|table|column)$/),
];

/**
 * The views to drop first. A view blocks changes to its tables' column types, and the dropping of
 * views that it reads.
 */
function inTheWay(before: Structure, wanted: Structure): Part[] {
  const changed = differences(wanted, before).flatMap((key) => {
    const have = before.get(key);
    if (have?.kind === 'view') return have.name;
    return have?.kind === 'column' && have.detail.type !== wanted.get(key)?.detail.type
      ? (have.table ?? [])
      : [];
  });
  const views = ofKind(before, 'view').map(([, view]) => view);
  const names = new Set(changed);
  for (const name of names) {
    for (const view of views)
      if (view.shape.split(/[\s(),;]+/).includes(name)) names.add(view.name);
  }
  return [...names].reverse().flatMap((name) => views.filter((view) => view.name === name));
}
