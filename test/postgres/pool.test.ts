import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { openPostgres, type PostgresOptions } from 'tenon-codegen/postgres';
import { connectDatabase, defineRead, defineWrite } from 'tenon-codegen/runtime';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { newDatabase, newPool, serverUrl } from './servers.js';

const PATIENT = { timeout: 20_000 };
const first = { width: 1, decode: (row) => row[0] };
const read = (sql: string) => defineRead({ sql, reads: ['item'], ...first });
const items = {
  all: read('SELECT id FROM item ORDER BY id'),
  process: read('SELECT pg_backend_pid()'),
  prepared: read('SELECT count(*)::int FROM pg_prepared_statements'),
  die: read('SELECT pg_terminate_backend(pg_backend_pid())'),
  add: defineWrite({ sql: 'INSERT INTO item VALUES ($1)', bind: (id) => [id], writes: ['item'] }),
};
const migration = { name: '1.sql', version: '1', checksum: 'a' };
const statements = ['CREATE TABLE item (id int PRIMARY KEY)', 'INSERT INTO item VALUES (0)'];

async function open(pool, options: PostgresOptions = {}) {
  const migrations = [{ ...migration, statements }];
  const schema = { dialect: 'postgres', foreignKeys: true, create: [], migrations } as const;
  const driver = await openPostgres(pool, options);
  const db = await connectDatabase(driver, {}, { schema, queries: { items } });
  onTestFinished(() => db.close());
  return db;
}

function watch(db) {
  const seen: unknown[] = [];
  db.items.all().watch(
    (rows) => seen.push(rows),
    () => undefined,
  );
  return (rows: number[]) => vi.waitFor(() => expect(seen.at(-1)).toEqual(rows), PATIENT);
}

/** A way to the server that a test can cut, as a network would. */
async function relay(url: string) {
  const target = new URL(url);
  const sockets = new Set<Socket>();
  let isCut = false;
  const server = createServer((near) => {
    if (isCut) return void near.destroy();
    const far = connect(Number(target.port || 5432), target.hostname);
    for (const socket of [near, far]) sockets.add(socket.on('error', () => undefined));
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    isCut = true;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${server.address().port}`;
  return { url: Object.assign(new URL(url), { host }).href, cut, fix: () => (isCut = false) };
}

test('anything but a pool or a PGlite is refused, and not echoed', async () => {
  const refusal = await openPostgres('postgres://me:hunter2@127.0.0.1/db').catch((error) => error);
  expect(refusal.message).toMatch(/takes a pool/);
  expect(refusal.message).not.toContain('hunter2');
});

describe.skipIf(!serverUrl)('on a server', () => {
  test('instances that start at once migrate once', async () => {
    const url = await newDatabase();
    const instances = await Promise.all(Array.from({ length: 8 }, () => open(newPool(url))));
    for (const db of instances) expect(await db.items.all().all()).toEqual([0]);
  });

  test('transactions run side by side, and a call from outside joins none', async () => {
    const db = await open(newPool(await newDatabase()));
    let finish;
    const finished = new Promise((resolve) => (finish = resolve));
    const written: number[] = [];
    const running = [1, 2, 3].map((id) =>
      db.transaction(async (tx) => {
        await tx.items.add(id);
        written.push(id);
        await finished;
      }),
    );
    await vi.waitFor(() => expect(written).toHaveLength(3), PATIENT);
    expect(await db.items.all().all()).toEqual([0]);
    finish();
    await Promise.all(running);
    expect(await db.items.all().all()).toEqual([0, 1, 2, 3]);
  });

  test('a refused statement keeps its connection, and a lost one fails its own call only', async () => {
    const db = await open(newPool(await newDatabase(), { max: 1, idleTimeoutMillis: 0 }));
    const before = await db.items.process().one();
    await expect(db.items.add(0)).rejects.toMatchObject({ kind: 'unique' });
    expect(await db.items.process().one()).toBe(before);
    const outcomes = await Promise.allSettled([db.items.die().one(), db.items.all().all()]);
    expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'fulfilled']);
  });

  test('a transaction whose connection is lost while idle fails, and says why', async () => {
    const url = await newDatabase();
    const db = await open(newPool(url));
    const lost = db.transaction(async (tx) => {
      await tx.items.add(1);
      const id = await tx.items.process().one();
      await newPool(url).query('SELECT pg_terminate_backend($1), pg_sleep(0.3)', [id]);
    });
    await expect(lost).rejects.toThrow('terminating connection');
    expect(await db.items.all().all()).toEqual([0]);
  });

  test('a watcher sees another instance, and catches up after a reconnect', async () => {
    const url = await newDatabase();
    const way = await relay(url);
    const writer = await open(newPool(url));
    const sees = watch(await open(newPool(way.url, { max: 1 })));
    await sees([0]);
    await writer.items.add(1);
    await sees([0, 1]);
    way.cut();
    await writer.items.add(2);
    await writer.close();
    way.fix();
    await sees([0, 1, 2]);
  });

  test('a write just before closing is announced, and so is one by a trigger or by hand', async () => {
    const url = await newDatabase();
    const sees = watch(await open(newPool(url)));
    await sees([0]);
    const script = await open(newPool(url), { owned: true });
    await Promise.all([script.items.add(1), script.close()]);
    await sees([0, 1]);
    await newPool(url).query('INSERT INTO item VALUES (2); NOTIFY tenon_changes');
    await sees([0, 1, 2]);
  });

  test('with `direct`, listening goes past the pool', async () => {
    const url = await newDatabase();
    const direct = newPool(url, { application_name: 'direct' });
    await watch(await open(newPool(url), { direct }))([0]);
    const sql = `SELECT application_name FROM pg_stat_activity WHERE query ^@ 'LISTEN' AND datname = current_database()`;
    const pool = newPool(url);
    await expect
      .poll(async () => (await pool.query(sql)).rows, PATIENT)
      .toEqual([{ application_name: 'direct' }]);
  });

  test('statements are prepared unless that is turned off', async () => {
    const url = await newDatabase();
    const count = async (prepare: boolean) =>
      (await open(newPool(url, { max: 1 }), { prepare })).items.prepared().one();
    expect(await count(true)).toBeGreaterThan(0);
    expect(await count(false)).toBe(0);
  });

  test('a prepared statement that has gone stale is prepared again', async () => {
    const pool = newPool(await newDatabase(), { max: 1, idleTimeoutMillis: 0 });
    const db = await open(pool);
    await db.items.all().all();
    await pool.query('ALTER TABLE item ALTER id TYPE int2');
    expect(await db.items.all().all()).toEqual([0]);
    await pool.query('DEALLOCATE ALL');
    expect(await db.items.all().all()).toEqual([0]);
    expect(await db.transaction((tx) => tx.items.all().all())).toEqual([0]);
  });

  test('the pool outlives the database unless it is owned', async () => {
    const pool = newPool(await newDatabase());
    await (await open(pool)).close();
    await (await open(pool, { owned: true })).close();
    expect(pool.ended).toBe(true);
  });

  test('a server that cannot be reached is named as the cause', async () => {
    const way = await relay(serverUrl);
    way.cut();
    await expect(openPostgres(newPool(way.url))).rejects.toThrow('Cannot connect to PostgreSQL: ');
  });
});
