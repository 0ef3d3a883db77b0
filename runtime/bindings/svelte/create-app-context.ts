import { getContext, setContext } from 'svelte';

export interface AppContext<App> {
  /** Gives `app` to this component and those below. It neither opens nor closes it. */
  readonly provideApp: (app: App) => void;
  /** The app that was provided. */
  readonly useApp: () => App;
  /** The same, or `undefined` where none was, as on a server. */
  readonly useOptionalApp: () => App | undefined;
}

/** Makes the functions that pass your generated `App`, or a `Database` alone, to components. */
export function createAppContext<App extends object>(): AppContext<App> {
  const key = Symbol('app');
  const useOptionalApp = (): App | undefined => getContext<App | undefined>(key);
  return {
    provideApp(app) {
      if (app instanceof Promise)
        throw new TypeError('provideApp was given a promise. Pass `await createApp(…)`.');
      setContext(key, app);
    },
    useApp() {
      const app = useOptionalApp();
      if (!app) throw new Error('useApp needs a call of provideApp above it.');
      return app;
    },
    useOptionalApp,
  };
}
