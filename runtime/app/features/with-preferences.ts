import { createPreferences } from '../account/preferences.js';
import type { StartingApp } from './feature.js';

/** For generated code: `app.preferences`. */
export function withPreferences({ options, definition, session, shared }: StartingApp): void {
  shared['preferences'] =
    options.preferences ?? createPreferences(session, definition.preferences ?? {});
}
