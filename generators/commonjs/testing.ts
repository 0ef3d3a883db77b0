// `tenon-codegen/testing`, for a loader that cannot require an ES module.
import type * as Testing from '../testing/index.js';
import { importToolkit } from './import-toolkit.js';

export { fakeClient } from '../testing/fake-client.js';
export { openTestApp } from '../testing/open-test-app.js';

export const generatedFiles: typeof Testing.generatedFiles = async (...given) =>
  (await importToolkit<typeof Testing>('testing')).generatedFiles(...given);
