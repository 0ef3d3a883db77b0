import { useCallback } from 'react';
import type { Preferences } from '../../app/account/preferences.js';
import type { Watch } from '../core/watch.js';
import { useWatched } from './use-watched.js';

/** One of `app.preferences`, and its setter. It is the default until the stored value is read. */
export function usePreference<All, Name extends keyof All>(
  preferences: Preferences<All>,
  name: Name,
): [value: All[Name], set: (value: All[Name]) => Promise<void>] {
  const watch = useCallback<Watch<All[Name]>>(
    (listener) => preferences.watch(name, listener),
    [preferences, name],
  );
  const set = useCallback((value: All[Name]) => preferences.set(name, value), [preferences, name]);
  return [useWatched(watch, preferences.defaults[name]), set];
}
