import type { SqlBackend } from '../backend.js';

export const postgresBackend: SqlBackend = {
  checkOptions: async (options, { root }) =>
    (await import('./check-options.js')).checkOptions(options, root),
  open: async (input, context) => (await import('./open-schema.js')).openSchema(input, context),
  replay: async (start, database, context) =>
    (await import('./migrations/replay.js')).replay(start, database, context),
  draft: async (earlier, database, context) =>
    (await import('./migrations/draft-migration.js')).draftMigration(earlier, database, context),
  verify: async (database, snapshots, context) =>
    (await import('./migrations/verify-migrations.js')).verifyMigrations(
      database,
      snapshots,
      context,
    ),
};
