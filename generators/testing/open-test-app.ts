import { openSqlite } from 'tenon-codegen/node';
import type { Driver } from 'tenon-codegen/runtime';
import { fakeClient } from './fake-client.js';

type CreateApp = (options: never) => Promise<unknown>;
type AppOf<Create extends CreateApp> = Awaited<ReturnType<Create>>;
type OtherOptions<Create extends CreateApp> = Omit<Parameters<Create>[0], 'apis' | 'driver'>;

type FakeApis<App> = App extends { readonly apis: infer Apis }
  ? { readonly [Name in keyof Apis]?: Partial<Apis[Name]> }
  : never;

/** The options of `typeof createApp`, with methods in place of each API's options. */
export type TestAppOptions<Create extends CreateApp> = OtherOptions<Create> & {
  /** For each API, the methods that the test needs. */
  readonly apis?: FakeApis<AppOf<Create>>;
  /** @defaultValue a new SQLite database in memory */
  readonly driver?: Driver;
};

/** Options may be left out unless the app needs some, such as its SQL functions. */
type Rest<Create extends CreateApp> =
  Record<never, never> extends OtherOptions<Create>
    ? [options?: TestAppOptions<Create>]
    : [options: TestAppOptions<Create>];

/**
 * Opens your app on a new in-memory database, with a fake client for every API. Its repositories,
 * mappers and SQL are the real ones. Close it when the test ends.
 *
 * @example
 * const app = await openTestApp(createApp, { apis: { bakery: { getDesserts } } });
 */
export async function openTestApp<Create extends CreateApp>(
  createApp: Create,
  ...[options]: NoInfer<Rest<Create>>
): Promise<AppOf<Create>> {
  const {
    apis = {},
    driver: given,
    ...rest
  } = (options ?? {}) as {
    readonly apis?: Readonly<Record<string | symbol, object | undefined>>;
    readonly driver?: Driver;
  };
  const clients = new Proxy({}, { get: (_, name) => ({ client: fakeClient(apis[name] ?? {}) }) });
  const [opened] = await Promise.allSettled([given ?? openSqlite(':memory:')]);
  let isTaken = false;
  const app = await createApp({
    ...rest,
    apis: clients,
    // An app of clients alone never asks, and so needs no SQLite.
    get driver() {
      isTaken = true;
      if (opened.status === 'rejected') throw opened.reason;
      return opened.value;
    },
  } as never);
  if (!isTaken && opened.status === 'fulfilled') await opened.value.close();
  return app as AppOf<Create>;
}
