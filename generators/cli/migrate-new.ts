import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { errorAt } from '../diagnostics/diagnostic.js';
import { describeError } from '../pipeline/files/system-errors.js';
import { planNewMigration } from '../sql/migrations/plan-new-migration.js';
import { readGeneratedSchema } from './migrate-generated-schema.js';
import { withMigrations } from './migrate-project.js';
import { shownPath } from './terminal.js';

export interface MigrateNewFlags {
  readonly config?: string | undefined;
  readonly name: string;
  readonly empty: boolean;
}

export function runMigrateNew({ config, name, empty }: MigrateNewFlags): Promise<void> {
  return withMigrations(config, async (project) => {
    const { context, options, hasErrors } = project;
    const generated = await readGeneratedSchema(context.root, options.settings.output);
    const plan = await planNewMigration({
      ...project,
      title: name,
      empty,
      generated,
      now: new Date(),
    });
    for (const { path, text } of plan.files) {
      const file = resolve(context.root, path);
      try {
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(file, text, { flag: 'wx' });
      } catch (error) {
        const message = `\`${path}\` cannot be written: ${describeError(error)}.`;
        return context.report(
          errorAt('migration/unwritable', message, { config: ['sql', 'migrations'] }),
        );
      }
      console.log(`Wrote ${shownPath(context.root, path)}.`);
    }
    plan.diagnostics.forEach(context.report);
    if (hasErrors()) return;
    console.log(
      plan.files.some(({ path }) => !path.endsWith('.schema'))
        ? 'Read and edit it before any database runs it. Then run `tenon generate`.'
        : 'The schema has no change that needs a migration. To write one yourself, add --empty.',
    );
  });
}
