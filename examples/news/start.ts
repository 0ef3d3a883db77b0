import { fileURLToPath } from 'node:url';
import { serveWebApp } from '../common/serve-web-app.js';
import { startServer } from './server/start-server.js';

const api = await startServer();
const { url } = await serveWebApp({
  root: fileURLToPath(new URL('.', import.meta.url)),
  apiUrl: api.url,
  port: 5181,
  dev: process.argv.includes('--dev'),
});
console.log(`Space news is at ${url}. Stop it with Ctrl+C.`);
