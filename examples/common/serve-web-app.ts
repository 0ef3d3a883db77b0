import { build, createServer, preview, type InlineConfig, type ProxyOptions } from 'vite';

export interface WebAppOptions {
  /** The folder that holds `vite.config.ts`. */
  readonly root: string;
  /** The app reaches this API under the same path of its own origin. */
  readonly apiUrl: string;
  /** A browser keeps storage for each port, so an app should stay on one. 0 takes any. */
  readonly port: number;
  /** Serves the sources with hot reloading. Only a build can reload while offline. */
  readonly dev?: boolean;
  readonly outDir?: string;
}

export interface WebApp {
  readonly url: string;
  stop(): Promise<void>;
}

/** Vite leaves a response open when the API breaks it off, so a stream would never reconnect. */
const passOnBreaks: NonNullable<ProxyOptions['configure']> = (proxy) => {
  proxy.on('proxyRes', (answer, _, response) => answer.on('error', () => response.destroy()));
};

/** Builds an app and serves it on loopback, with its API behind a proxy. */
export async function serveWebApp(options: WebAppOptions): Promise<WebApp> {
  const { root, apiUrl, port, dev = false, outDir = 'dist' } = options;
  const { origin, pathname } = new URL(apiUrl);
  const served = {
    port,
    strictPort: true,
    proxy: { [pathname]: { target: origin, configure: passOnBreaks } },
  };
  const rolldownOptions = { checks: { bundlerTimings: false } };
  const config: InlineConfig = {
    root,
    logLevel: dev ? 'info' : 'warn',
    build: { outDir, emptyOutDir: true, rolldownOptions },
    worker: { rolldownOptions },
    // On the build's port, its service worker would answer in place of the sources.
    server: { ...served, port: port && port + 10 },
    preview: served,
  };
  if (!dev) await build(config);
  const server = dev ? await (await createServer(config)).listen() : await preview(config);
  return { url: server.resolvedUrls?.local[0] ?? '', stop: () => server.close() };
}
