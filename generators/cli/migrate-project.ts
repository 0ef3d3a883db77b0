import { DEFAULT_MIGRATIONS } from '../config/sql-config.js';
import { errorAt, isError } from '../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../ir/database.js';
import type { SqlBackend } from '../sql/backend.js';
import { backendFor } from '../sql/choose-backend.js';
import { loadDatabase } from '../sql/index.js';
import type { ReplayStart } from '../sql/migrations/replay.js';
import { readSnapshots } from '../sql/migrations/snapshots.js';
import { withProject, type OpenProject } from './with-project.js';

export interface MigrationProject extends OpenProject {
  readonly backend: SqlBackend;
  readonly database: DatabaseIr;
  readonly patterns: readonly string[];
  readonly snapshots: readonly ReplayStart[];
}

/** Loads the SQL for a `migrate` command. Warnings about queries are left to `generate`. */
export function withMigrations(
  configFile: string | undefined,
  work: (project: MigrationProject) => Promise<void>,
): Promise<void> {
  return withProject(configFile, async (project) => {
    const { options, context, hasErrors } = project;
    if (!options.sql) return;
    const database = await loadDatabase(options.sql, {
      ...context,
      report: (diagnostic) => isError(diagnostic) && context.report(diagnostic),
    });
    if (hasErrors()) return;
    if (!database) {
      const hint = 'Put .sql files in `sql/`, or set `sql.files`.';
      return context.report(
        errorAt('migration/no-sql', 'This project has no SQL.', { config: ['sql'] }, hint),
      );
    }
    const patterns = options.sql.migrations ?? DEFAULT_MIGRATIONS;
    const snapshots = await readSnapshots(patterns, database.migrations, context, database.dialect);
    const backend = backendFor(database.dialect);
    if (!hasErrors()) await work({ ...project, backend, database, patterns, snapshots });
  });
}
