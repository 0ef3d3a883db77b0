/** The part of `AsyncLocalStorage` that Tenon uses. */
export interface AsyncContext<Store> {
  run<Result>(store: Store, work: () => Result): Result;
  getStore(): Store | undefined;
  disable(): void;
}

interface Host {
  readonly process?: {
    getBuiltinModule?(
      name: string,
    ): { AsyncLocalStorage?: new <Store>() => AsyncContext<Store> } | undefined;
  };
}

/** Node's `AsyncLocalStorage`, found with no import so that browsers can load this file too. */
export function createAsyncContext<Store>(): AsyncContext<Store> | undefined {
  const hooks = (globalThis as Host).process?.getBuiltinModule?.('node:async_hooks');
  if (!hooks?.AsyncLocalStorage) return undefined;
  const storage = new hooks.AsyncLocalStorage<Store>();
  return {
    run: (store, work) => storage.run(store, work),
    getStore: () => storage.getStore(),
    disable() {
      try {
        storage.disable();
      } catch {
        // Cloudflare Workers do not implement it. It only saves time.
      }
    },
  };
}
