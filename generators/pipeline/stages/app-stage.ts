import type { AppOptions } from '../../config/app-config.js';
import type { Settings } from '../../config/tenon-config.js';
import type { ApiIr } from '../../ir/api.js';
import type { Model } from '../../ir/app.js';
import type { DatabaseIr } from '../../ir/database.js';
import type { Stage, StageResult } from './stage.js';

export function appStage(
  options: AppOptions,
  settings: Settings,
  database: StageResult<DatabaseIr>,
  apis: readonly StageResult<ApiIr>[],
): Stage<readonly Model[]> {
  return {
    name: 'models and repositories',
    settings: [options, settings, [database, ...apis].map(({ valueDigest }) => valueDigest)],
    async run(context, hasErrors) {
      const { link } = await import('../../link/index.js');
      const parts = { database: database.value(), apis: apis.flatMap((api) => api.value() ?? []) };
      const app = await link(options, parts, context);
      if (app === undefined || hasErrors()) return {};
      const { emitApp } = await import('../../emit/app/index.js');
      const { printEmitted } = await import('../output/print-emitted.js');
      return { value: app.models, ...printEmitted([emitApp(app)], settings, context.root) };
    },
  };
}
