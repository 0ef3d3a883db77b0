import type { DatabaseIr } from '../../../ir/database.js';
import type { BackendContext } from '../../backend.js';
import type { Replay, ReplayStart } from '../../migrations/replay.js';
import { withScratch } from './scratch.js';

export function replay(
  start: ReplayStart,
  database: DatabaseIr,
  context: BackendContext,
): Promise<Replay> {
  const scripts = [start.statements, ...start.pending.map(({ statements }) => statements)];
  const statements = scripts.flat().map(({ sql }) => sql);
  return withScratch(scripts, database, context, ({ failure }) => ({
    start,
    statements,
    structure: new Map(),
    failure,
  }));
}
