import { fileURLToPath } from 'node:url';
import { serveWebApp } from '../common/serve-web-app.js';
import { startServer } from '../server/start-server.js';
import { seedMenu } from './seed-menu.js';

const api = await startServer();
await seedMenu(api.url);
const { url } = await serveWebApp({
  root: fileURLToPath(new URL('.', import.meta.url)),
  apiUrl: api.url,
  port: 5180,
  dev: process.argv.includes('--dev'),
});
console.log(`Desserts is at ${url}. Stop it with Ctrl+C.`);
