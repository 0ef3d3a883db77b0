import { accountsOf } from '../account/accounts.js';
import { signOut, type SignOutOptions } from '../account/sign-out.js';
import { StoredTokens } from '../account/token-store.js';
import { Store } from '../cache/store.js';
import { setupOf, type StartingApp } from './feature.js';
import { lazyParts } from './lazy-parts.js';
import { withBoundMethods } from './with-bound-methods.js';

/** For generated code: clients with token stores, and `signOut`. */
export function withApis(app: StartingApp): void {
  const { options, definition, db, session } = app;
  const { apis: makers = {} } = definition;
  const tokens = lazyParts(makers, (_, name) =>
    withBoundMethods(new StoredTokens(session, name, options.tokenStorage)),
  );
  const apis = lazyParts(makers, (make, name) => {
    const { client: given, refreshTokens, ...own } = setupOf(options, name);
    if (given) return given;
    const auth = tokens[name]?.auth(
      own.auth,
      refreshTokens && ((stored) => refreshTokens(stored, client)),
    );
    const client = make({ ...own, auth } as never);
    return client;
  });
  const store = (app.store = new Store(db, session, definition.tables ?? [], apis));
  store.emit = definition.emit;
  app.accounts = accountsOf((name) => ({
    stored: async () => tokens[name]?.get(),
    own: Object(options.apis?.[name]).auth,
  }));
  Object.assign(app.shared, { apis, tokens });

  const wake = (): void => app.onWake.forEach((listener) => listener());
  for (const own of Object.values(tokens)) {
    let isFirst = true;
    const onTokens = (current: unknown): void => {
      if (current && !isFirst) wake();
      isFirst = false;
    };
    // A storage that fails does so again, and visibly, at the next request.
    app.onClosing.push(own.watch(onTokens, () => (isFirst = false)));
  }
  globalThis.addEventListener?.('online', wake);
  const stopWaking = options.driver?.onWake?.(wake);
  app.onClosing.push(() => {
    stopWaking?.();
    globalThis.removeEventListener?.('online', wake);
    store.interrupt('closed');
  });

  app.members['signOut'] = async (given: SignOutOptions<never> = {}): Promise<void> => {
    let cleared: Promise<unknown> | undefined;
    await signOut(store, given, () => {
      store.interrupt('signed-out');
      for (const listener of app.onEnd) listener('signed-out');
      cleared = Promise.all(Object.values(tokens).map((own) => own.clear()));
    });
    await cleared;
  };
}
