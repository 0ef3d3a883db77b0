import { build, createServer } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import WebSocket from 'ws';
import { tenon } from '../../generators/vite/index.js';
import { readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { shop } from '../support/shop.js';

const app = { ...shop, 'main.ts': "export { createShopClient } from './generated/index.js';" };
const invalid = { 'sql/cake.sql': shop['sql/cake.sql'].replace('FROM cake', 'FROM cakes') };
const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });

const viteConfig = (root) => ({
  root,
  cacheDir: `${root}/.vite`,
  configFile: false,
  logLevel: 'silent',
  plugins: [tenon()],
  optimizeDeps: { noDiscovery: true },
  server: { host: '127.0.0.1', port: 0 },
  build: {
    write: false,
    lib: { entry: 'main.ts', formats: ['es'] },
    rolldownOptions: { external: /^tenon-codegen/ },
  },
});

test('generates before a build, and an error fails it', async () => {
  const [{ output }] = await build(viteConfig(scratchFolder(app)));
  expect(output[0].code).toContain('getCakes');
  await expect(build(viteConfig(scratchFolder({ ...app, ...invalid })))).rejects.toThrow(
    'sql/cake.sql:8:6',
  );
});

test('in development, an error shows in the overlay until it is fixed', async () => {
  const root = scratchFolder({ ...app, ...invalid });
  const server = await (await createServer(viteConfig(root))).listen();
  onTestFinished(() => server.close());
  const messages = [];
  const socket = new WebSocket(`ws://127.0.0.1:${server.httpServer.address().port}`, 'vite-hmr');
  socket.on('message', (text) => messages.push(JSON.parse(text)));

  const err = expect.objectContaining({ frame: expect.stringContaining('Did you mean `cake`?') });
  await eventually(() => expect(messages).toContainEqual({ type: 'error', err }));
  writeFiles(root, shop);
  await eventually(() => expect(messages).toContainEqual({ type: 'full-reload' }));
  expect(readFiles(root)).toHaveProperty(['generated/index.ts']);
  socket.close();
});
