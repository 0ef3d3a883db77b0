import type { DatabaseIr } from '../../../ir/database.js';
import type { Replay, ReplayStart } from '../../migrations/replay.js';
import { ScratchDatabase } from './scratch-database.js';

export async function replay(start: ReplayStart, database: DatabaseIr): Promise<Replay> {
  const scratch = await ScratchDatabase.open(database);
  const failure = scratch.run(start.statements) ?? scratch.migrate(start.pending);
  const { statements, structure } = scratch;
  scratch.engine.close();
  return { start, statements, structure, failure };
}
