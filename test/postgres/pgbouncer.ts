import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../support/project.js';

const PROGRAM = '/usr/sbin/pgbouncer';

/** Puts Debian's PgBouncer, in transaction mode, before a database. Gives nothing where it is not installed. */
export async function startPgbouncer(url: string) {
  if (!existsSync(PROGRAM) && !process.env.REQUIRE_PGBOUNCER) return undefined;
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');

  const target = new URL(url);
  const settings = `[databases]
* = host=${target.hostname} port=${target.port || 5432} user=${target.username} password=${target.password}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 4
server_round_robin = 1
`;
  const folder = scratchFolder({ 'pgbouncer.ini': settings }, tmpdir());
  // It refuses to run as root.
  const isRoot = process.getuid() === 0;
  if (isRoot) chmodSync(folder, 0o755);
  const child = spawn(PROGRAM, [
    ...(isRoot ? ['-u', 'nobody'] : []),
    join(folder, 'pgbouncer.ini'),
  ]);
  onTestFinished(() => void child.kill('SIGQUIT'));
  await new Promise((resolve, reject) => {
    let log = '';
    child.stderr.on('data', (chunk) => (log += chunk).includes('process up') && resolve(undefined));
    child.on('error', reject).on('exit', () => reject(new Error(log)));
  });
  return Object.assign(target, { hostname: '127.0.0.1', port }).href;
}
