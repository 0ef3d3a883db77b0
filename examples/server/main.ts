import { providerFromEnvironment } from './openid/provider.js';
import { startServer } from './start-server.js';

const { PORT = '4000', DATA_DIR } = process.env;
const server = await startServer({
  port: Number(PORT),
  dataDir: DATA_DIR || undefined,
  provider: providerFromEnvironment(),
});
console.log(`The bakery API is at ${server.url}`);
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.stop());
