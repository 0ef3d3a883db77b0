import { definePlugin } from '../api/index.js';
import { apiValidators } from './api-validators.js';
import { rowValidators } from './row-validators.js';

export const zodPlugin = definePlugin({
  name: 'zod',
  generate({ project: { apis, tables }, isolatedDeclarations, emit }) {
    for (const api of apis) {
      const sources = [...api.operations, ...api.types].map(({ at }) => at.path);
      emit(`apis/${api.name}/validators.ts`, apiValidators(api, isolatedDeclarations), sources);
    }
    const sources = tables.map(({ at }) => at.path);
    if (tables.length > 0)
      emit('database/validators.ts', rowValidators(tables, isolatedDeclarations), sources);
  },
});
