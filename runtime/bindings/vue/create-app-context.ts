import { inject, markRaw, provide, type App as VueApp, type InjectionKey } from 'vue';

export interface AppContext<App> {
  /** Gives `app` to the components below this one, or to all of `root`. It neither opens nor closes it. */
  readonly provideApp: (app: App, root?: VueApp) => void;
  /** The app that was provided. */
  readonly useApp: () => App;
  /** The same, or `undefined` where none was, as on a server. */
  readonly useOptionalApp: () => App | undefined;
}

/** Makes the functions that pass your generated `App`, or a `Database` alone, to components. */
export function createAppContext<App extends object>(): AppContext<App> {
  const key: InjectionKey<App | undefined> = Symbol('app');
  const useOptionalApp = (): App | undefined => inject(key, undefined);
  return {
    provideApp(app, root) {
      if (app instanceof Promise)
        throw new TypeError('provideApp was given a promise. Pass `await createApp(…)`.');
      if (root) root.provide(key, markRaw(app));
      else provide(key, markRaw(app));
    },
    useApp() {
      const app = useOptionalApp();
      if (!app) throw new Error('useApp needs a call of provideApp above it.');
      return app;
    },
    useOptionalApp,
  };
}
