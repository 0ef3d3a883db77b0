export { fakeClient } from './fake-client.js';
export { generatedFiles } from './generated-files.js';
export { openTestApp, type TestAppOptions } from './open-test-app.js';
