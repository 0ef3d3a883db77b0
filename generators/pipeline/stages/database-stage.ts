import { ALL_DEFAULT_SQL, type SqlOptions } from '../../config/sql-config.js';
import type { Settings } from '../../config/tenon-config.js';
import type { DatabaseIr } from '../../ir/database.js';
import type { Stage } from './stage.js';

export function databaseStage(options: SqlOptions, settings: Settings): Stage<DatabaseIr> {
  return {
    name: 'sql',
    settings: [options, settings],
    async run(context, hasErrors) {
      // A project without SQL should not wait for the SQL front end to load.
      const isDefault = options.files === undefined && options.migrations === undefined;
      if (isDefault && context.find(ALL_DEFAULT_SQL).length === 0) return {};
      const { loadDatabase } = await import('../../sql/index.js');
      const value = await loadDatabase(options, context);
      if (value === undefined || hasErrors()) return { value };
      const { emitDatabase } = await import('../../emit/database/index.js');
      const { printEmitted } = await import('../output/print-emitted.js');
      return { value, ...printEmitted([await emitDatabase(value)], settings, context.root) };
    },
  };
}
