import { definePlugin } from '../api/index.js';
import { handlersFile } from './handlers-file.js';
import { mocksFile } from './mocks-file.js';

export const mswPlugin = definePlugin({
  name: 'msw',
  generate({ project, emit, warn }) {
    for (const api of project.apis) {
      const sources = api.operations.map(({ at }) => at.path);
      const mocks = `apis/${api.name}/mocks.ts`;
      emit(mocks, mocksFile(api, warn), sources);
      emit(`apis/${api.name}/msw.ts`, handlersFile(api, mocks), sources);
    }
  },
});
