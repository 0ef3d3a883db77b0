import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openSqlite } from '../../runtime/drivers/node/index.js';
import { openPostgres } from '../../runtime/drivers/postgres/index.js';
import { cliPath } from '../support/tenon.js';

/** Runs `tenon add` without blocking, so that a server in this process can answer it. */
export function add(cwd: string, ...words: string[]) {
  return new Promise<{ status; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, [cliPath, 'add', ...words], { cwd }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

export async function serve(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** A device whose network can be cut, and whose database outlasts the app. */
export async function deviceAt(
  root: string,
  dialect: string,
  client: object,
  output = 'generated',
) {
  const { createApp } = await import(join(root, output, 'index.ts'));
  const pglite = dialect === 'postgres' && new (await import('@electric-sql/pglite')).PGlite();
  if (pglite) onTestFinished(() => pglite.close());
  let driver;
  const device = {
    isOnline: true,
    async start() {
      driver = await (pglite ? openPostgres(pglite) : openSqlite(join(root, 'app.db')));
      const send = (...given: Parameters<typeof fetch>) =>
        device.isOnline ? fetch(...given) : Promise.reject(new TypeError('fetch failed'));
      return createApp({ driver, apis: { forge: { ...client, fetch: send, retries: 0 } } });
    },
  };
  return device;
}
