import type { ClosableApp } from './app.js';
import type { Emit, Extension } from './events.js';
import { callEach, reportingClient, reportingDriver } from './features/extensions.js';
import { setupOf, type AppOptions, type Definition } from './features/feature.js';
import { lazyParts } from './features/lazy-parts.js';

/** Starts an app on a driver and clients that report to its extensions. Other apps have no such layer. */
export async function startExtended<App extends ClosableApp>(
  options: AppOptions,
  definition: Definition,
  start: (options: AppOptions, definition: Definition) => Promise<App>,
): Promise<App> {
  const extensions: readonly Extension<never>[] = [...(options.extensions ?? [])];
  const emit: Emit = (event) => {
    Object.freeze(event);
    void callEach(extensions, (one) => one.onEvent?.(event));
  };
  const { apis: makers = {} } = definition;
  const apis = lazyParts(makers, (_, name) => {
    const setup = setupOf(options, name);
    return setup.client ? { ...setup, client: reportingClient(setup.client, name, emit) } : setup;
  });
  const own: AppOptions = Object.create(options, {
    apis: { value: apis },
    driver: { get: () => options.driver?.execute && reportingDriver(options.driver, emit) },
  });
  const reporting = lazyParts(
    makers,
    (make, name) => (setup: never) => reportingClient(make(setup), name, emit),
  );
  let closing: Promise<unknown> | undefined;
  const closeAll = (): Promise<unknown> =>
    (closing ??= callEach(extensions, (one) => one.close?.()));
  try {
    const app = await start(own, { ...definition, apis: reporting, emit });
    const { close } = app;
    app.close = async () => {
      await close();
      await closeAll();
    };
    void callEach(extensions, (one) => one.start?.(app as never));
    return app;
  } catch (error) {
    await closeAll();
    throw error;
  }
}
