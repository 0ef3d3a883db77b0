import type { DatabaseIr } from '../../../ir/database.js';
import type { MigrationStatement } from '../../../ir/migrations.js';
import type { BackendContext } from '../../backend.js';
import type { ReplayFailure } from '../../migrations/replay.js';
import { extensionsOf, startEngine, type Engine } from '../engine.js';
import { Packages } from '../packages.js';
import { readStructure, type Structure } from './read-structure.js';
import { enterSearchPath } from '../schema/load-schema.js';
import { StandIns } from '../schema/stand-ins.js';

type Script = readonly MigrationStatement[];

export interface Scratch {
  readonly engine: Engine;
  readonly structure: Structure;
  readonly failure: ReplayFailure | undefined;
}

export function declaredStatements({ setup }: DatabaseIr): Script {
  return setup.filter(({ kind }) => kind === 'schema');
}

/**
 * Runs the scripts in a new PGlite, up to the first failure. Then calls `work`, and closes the
 * PGlite.
 */
export async function withScratch<Result>(
  scripts: readonly Script[],
  database: DatabaseIr,
  { root, cache }: BackendContext,
  work: (scratch: Scratch) => Result | Promise<Result>,
): Promise<Result> {
  const packages = new Packages(root);
  const external = database.external?.setup ?? [];
  const texts = [...external, ...scripts.flat(), ...database.setup].map(({ sql }) => sql);
  const engine = await startEngine(packages, extensionsOf(texts, packages), cache);
  try {
    await enterSearchPath(engine, database.searchPath ?? ['public'], texts);
    const failure = await runAll([external, ...scripts], engine);
    return await work({ engine, structure: await readStructure(engine), failure });
  } finally {
    await engine.close();
  }
}

async function runAll(
  scripts: readonly Script[],
  engine: Engine,
): Promise<ReplayFailure | undefined> {
  const standIns = new StandIns(engine);
  for (const script of scripts) {
    for (const statement of script) {
      const engineError = await standIns.run(statement.sql, 'skip');
      if (typeof engineError === 'string') continue;
      const { message } = engineError;
      return { statement, message, isMissingTable: /^relation .* does not exist/.test(message) };
    }
    await engine.resetSettings();
  }
  return undefined;
}

export function declaredStructure(
  database: DatabaseIr,
  context: BackendContext,
): Promise<Structure> {
  return withScratch(
    [declaredStatements(database)],
    database,
    context,
    ({ structure }) => structure,
  );
}
