import type { DatabaseIr } from '../../../ir/database.js';
import type { MigrationStatement } from '../../../ir/migrations.js';
import type { StageContext } from '../../../ir/stage-context.js';
import type { Failure } from '../../sqlite/migrations/scratch-database.js';
import { extensionsOf, startEngine, type Engine } from '../engine.js';
import { Packages } from '../packages.js';
import { readStructure, type Structure } from './read-structure.js';

export type Place = Pick<StageContext, 'root' | 'cache'>;
type Script = readonly MigrationStatement[];

export interface Scratch {
  readonly engine: Engine;
  readonly structure: Structure;
  readonly failure: Failure | undefined;
}

export function declaredStatements({ setup }: DatabaseIr): Script {
  return setup.filter(({ kind }) => kind === 'schema');
}

/** Runs the scripts in a new PGlite, up to the first failure, and lends it to `work`. */
export async function withScratch<Result>(
  scripts: readonly Script[],
  database: DatabaseIr,
  { root, cache }: Place,
  work: (scratch: Scratch) => Result | Promise<Result>,
): Promise<Result> {
  const packages = new Packages(root);
  const texts = [...scripts.flat(), ...database.setup].map(({ sql }) => sql);
  const engine = await startEngine(packages, extensionsOf(texts, packages), cache);
  try {
    const failure = await runAll(scripts, engine);
    return await work({ engine, structure: await readStructure(engine), failure });
  } finally {
    await engine.close();
  }
}

async function runAll(scripts: readonly Script[], engine: Engine): Promise<Failure | undefined> {
  for (const script of scripts) {
    for (const statement of script) {
      const refusal = await engine.run(statement.sql);
      if (refusal) return { statement, message: refusal.message };
    }
    await engine.resetSettings();
  }
  return undefined;
}

export function declaredStructure(database: DatabaseIr, place: Place): Promise<Structure> {
  return withScratch([declaredStatements(database)], database, place, ({ structure }) => structure);
}
