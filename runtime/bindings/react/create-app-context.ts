import { createContext, createElement, useContext, type ReactNode } from 'react';

export interface AppContext<App> {
  /** Gives `app` to the components below. It neither opens nor closes the app. */
  readonly AppProvider: (props: { readonly app: App; readonly children?: ReactNode }) => ReactNode;
  /** The app of the nearest `AppProvider`. */
  readonly useApp: () => App;
}

/** Makes a provider and its hook for your generated `App`, or for a `Database` alone. */
export function createAppContext<App extends object>(): AppContext<App> {
  const context = createContext<App | undefined>(undefined);
  return {
    AppProvider({ app, children }) {
      if (app instanceof Promise) {
        throw new TypeError('AppProvider was given a promise. Pass `await createApp(…)`.');
      }
      return createElement(context.Provider, { value: app }, children);
    },
    useApp() {
      const app = useContext(context);
      if (!app) throw new Error('useApp needs an <AppProvider app={…}> above it.');
      return app;
    },
  };
}
