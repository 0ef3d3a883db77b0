import { fileURLToPath } from 'node:url';
import { serveWebApp } from '../common/serve-web-app.js';
import { startLocalIssuer } from '../server/openid/local-issuer.js';
import { providerFromEnvironment } from '../server/openid/provider.js';
import { startServer } from '../server/start-server.js';
import { seedMenu } from './seed-menu.js';

const dev = process.argv.includes('--dev');
const apiPort = dev ? 5192 : 5182;
const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

// This comes first, so that a second copy fails on the port before it can touch the first's data.
const { url } = await serveWebApp({
  root: path('.'),
  apiUrl: `http://127.0.0.1:${apiPort}/graphql`,
  port: 5180,
  dev,
});
const api = await startServer({
  port: apiPort,
  provider: providerFromEnvironment() ?? (await startLocalIssuer(apiPort + 1)).settings,
  dataDir: path(`../../node_modules/.cache/desserts/${apiPort}`),
});
process.once('SIGINT', () => void api.stop().finally(() => process.exit()));
await seedMenu(api.url);
console.log(`Desserts is at ${url}. Stop it with Ctrl+C.`);
