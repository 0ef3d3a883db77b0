import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test, vi } from 'vitest';
import { repository, scratchFolder } from '../support/project.js';
import { sql, startWorld } from './support/world.js';

test('a process that is killed with writes queued and in flight loses none', async () => {
  const { app: first, server, bakery, path, url, open } = await startWorld([]);
  await first.close();
  const script = join(scratchFolder(), 'queue-writes.mjs');
  await build({
    entryPoints: [join(repository, 'test/app/support/queue-writes.ts')],
    outfile: script,
    tsconfig: join(repository, 'tsconfig.json'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    external: ['better-sqlite3', 'kysely', 'graphql', '@urql/core'],
  });

  const queued: string[] = [];
  // The server has applied the write in flight, or has not, or the kill comes at any moment.
  for (const step of ['after', 'before', undefined] as const) {
    server.next({}, {}, {});
    const gate = step && server.hold(step);
    const child = spawn(process.execPath, [script, path, url, `${step}-`], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    let printed = '';
    child.stdout.on('data', (chunk) => (printed += chunk));
    await gate?.arrived;
    await vi.waitFor(() => expect(printed.split('\n').length).toBeGreaterThan(12), {
      timeout: 60_000,
      interval: 5,
    });
    child.kill('SIGKILL');
    await once(child, 'close');
    gate?.release();
    queued.push(...printed.split('\n').slice(0, -1));
  }

  const { app, queries } = await open();
  await app.outbox.flush();
  expect(await app.outbox.entries()).toEqual([]);
  const applied = bakery.applied.map((line) =>
    line.replace(/^createDessert |^createReview \S+ /, ''),
  );
  expect(applied.filter((name) => queued.includes(name))).toEqual(queued);
  expect(new Set(server.requests.map(({ key }) => key)).size).toBeLessThan(server.requests.length);
  expect((await queries.desserts().all()).map(({ id }) => id).sort()).toEqual(
    [...bakery.desserts.keys()].sort(),
  );
  expect(
    await sql(
      app,
      "SELECT text FROM review JOIN dessert ON dessert.id = dessert_id WHERE text = 'of ' || name",
    ),
  ).toHaveLength(bakery.reviews.size);
});
