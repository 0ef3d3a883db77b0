import {
  createContext,
  createElement,
  useContext,
  useEffect,
  useState,
  type ReactNode,
} from 'react';

type AppSource<App> =
  | { readonly app: App; readonly open?: undefined }
  | {
      /** Called once, after the first render in a browser or on a device, and never on a server. */
      readonly open: () => Promise<App>;
      readonly app?: undefined;
    };

type ProviderProps<App> = AppSource<App> & {
  /** Shown in place of the children until `open` has given the app. Without it they render at once. */
  readonly fallback?: ReactNode;
  readonly children?: ReactNode;
};

export interface AppContext<App> {
  /** Gives an app to the components below, and never closes it. A failure of `open` goes to an error boundary. */
  readonly AppProvider: (props: ProviderProps<App>) => ReactNode;
  /** The app of the nearest `AppProvider`. */
  readonly useApp: () => App;
  /** The same, or `undefined` on a server and while the app opens. */
  readonly useOptionalApp: () => App | undefined;
}

const NO_APP =
  'useApp needs an <AppProvider app={…}> above it, or one with `open` and a `fallback`.';

/** Makes a provider and its hooks for your generated `App`, or for a `Database` alone. */
export function createAppContext<App extends object>(): AppContext<App> {
  const context = createContext<App | undefined>(undefined);
  // Outside the component, so that mounting it again does not open a second app.
  let opening: Promise<App> | undefined;

  function useOpened(open: (() => Promise<App>) | undefined): App | undefined {
    const [outcome, setOutcome] = useState<{ app: App } | { error: unknown }>();
    useEffect(() => {
      if (!open || outcome) return;
      opening ??= Promise.resolve().then(open);
      opening.then(
        (app) => setOutcome({ app }),
        (error: unknown) => {
          opening = undefined;
          setOutcome({ error });
        },
      );
    }, [open, outcome]);
    if (outcome && 'error' in outcome) throw outcome.error;
    return outcome?.app;
  }

  return {
    AppProvider({ app, open, fallback, children }) {
      if (app instanceof Promise) {
        throw new TypeError('AppProvider was given a promise. Pass `await createApp(…)`.');
      }
      const opened = useOpened(open);
      const value = app ?? opened;
      const shown = value || fallback === undefined ? children : fallback;
      return createElement(context.Provider, { value }, shown);
    },
    useApp() {
      const app = useContext(context);
      if (!app) throw new Error(NO_APP);
      return app;
    },
    useOptionalApp: () => useContext(context),
  };
}
