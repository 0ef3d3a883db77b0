import { counted } from '../diagnostics/render.js';
import { withMigrations } from './migrate-project.js';

const MOST_STARTS_NAMED = 3;

export function runMigrateVerify({
  config,
}: {
  readonly config?: string | undefined;
}): Promise<void> {
  return withMigrations(config, async (project) => {
    const { backend, database, snapshots, context } = project;
    const count = counted(database.migrations.length, 'migration');
    if (database.migrations.length === 0 && snapshots.length === 0) {
      return console.log('There are no migrations to verify.');
    }
    if (database.setup.every(({ kind }) => kind !== 'schema')) {
      return console.log(`Replayed ${count} from an empty database. They are the schema.`);
    }
    const { starts, diagnostics } = await backend.verify(database, snapshots, context);
    diagnostics.forEach(context.report);
    const from =
      starts.length > MOST_STARTS_NAMED ? `${starts.length} earlier schemas` : starts.join(', ');
    if (diagnostics.length === 0)
      console.log(`Replayed ${count} from ${from}. They end in the declared schema.`);
  });
}
