import type { AppOptions, Definition } from './features/feature.js';
import { withApis } from './features/with-apis.js';
import { withOutbox } from './features/with-outbox.js';
import { withPreferences } from './features/with-preferences.js';
import { withRepositories } from './features/with-repositories.js';
import { startApp } from './start-app.js';

/** `startApp` for output from before `runtime/v1`, which does not name its features. */
export function startUnversionedApp<App>(
  options: AppOptions,
  definition: Definition,
): Promise<App> {
  const { openDatabase, apis, repositories, preferences } = definition;
  const features = [
    ...(preferences ? [withPreferences] : []),
    ...(apis && (openDatabase ?? repositories ?? preferences) ? [withApis] : []),
    ...(apis && repositories ? [withOutbox, withRepositories] : []),
  ];
  return startApp(options, { ...definition, features });
}
