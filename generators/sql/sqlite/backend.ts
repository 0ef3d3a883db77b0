import type { SqlBackend } from '../backend.js';
import { guardRebuilds } from './migrations/guard-rebuilds.js';

export const sqliteBackend: SqlBackend = {
  open: async (input) => (await import('./open-schema.js')).openSchema(input),
  adaptMigration: guardRebuilds,
  checkMigrations: async (scripts, setup) =>
    (await import('./migrations/check-syntax.js')).checkMigrationSyntax(scripts, setup),
  replay: async (start, database) =>
    (await import('./migrations/replay.js')).replay(start, database),
  draft: async (earlier, database) =>
    (await import('./migrations/draft-migration.js')).draftMigration(earlier, database),
  verify: async (database, snapshots) =>
    (await import('./migrations/verify-migrations.js')).verifyMigrations(database, snapshots),
};
