// How paging, watching, evicting and syncing grow.
import { equal } from 'node:assert';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { median } from '../support/median.js';
import { note, open, page, root, TABLE } from './project.js';

const ROUNDS = 7;
const SYNC_PAGE = 1000;

interface Time {
  readonly elapsed: number;
  /** Of all threads, V8's compiler and collector among them. A busy machine changes it less. */
  readonly cpu: number;
}

interface Cost extends Time {
  readonly statements?: number;
  readonly heap?: number;
}

async function timeOf(work: () => Promise<unknown>): Promise<Time> {
  globalThis.gc?.();
  const [start, before] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(before);
  return { elapsed: performance.now() - start, cpu: (user + system) / 1000 };
}

/** Calls `loadMore` for each page of 20, while the list is watched. */
async function pages(count: number): Promise<Cost> {
  const app = await open({
    notes: async ({ cursor }: { cursor?: string }) => ({ notes: page(cursor, 20, count) }),
  });
  const list = app.notes.list();
  const stop = list.watch(() => undefined, { policy: 'cache-only' });
  const time = await timeOf(async () => {
    while ((await list.loadMore()).hasMore) await nextTurn();
  });
  stop();
  await app.close();
  return { ...time, statements: app.statements() };
}

/** Watches as many rows, whose answers come one after another. */
async function watchers(count: number): Promise<Cost> {
  const answers: (() => void)[] = [];
  const app = await open({
    one: ({ id }: { id: string }) =>
      new Promise((resolve) => answers.push(() => resolve({ note: { ...note(0), id } }))),
  });
  let shown = 0;
  const time = await timeOf(async () => {
    for (let index = 0; index < count; index++)
      app.notes.one({ id: String(index) }).watch(({ data }) => void (data && shown++));
    while (answers.length < count) await nextTurn();
    for (const answer of answers) {
      answer();
      await nextTurn();
    }
    while (shown < count) await nextTurn();
  });
  await app.close();
  return { ...time, statements: app.statements() };
}

/** Evicts 100 results of one row each, beside a list that stays. */
async function eviction(kept: number): Promise<Cost> {
  const app = await open({
    one: async ({ id }: { id: string }) => ({ note: { ...note(0), id } }),
    notes: async ({ cursor }: { cursor?: string }) => ({ notes: page(cursor, 100, kept / 100) }),
  });
  for (let index = 0; index < 100; index++) await app.notes.one({ id: String(index) }).get();
  await app.notes.list().loadAll();
  // The first eviction also indexes what was stored since the last.
  await app.evict({ maxResults: 101 });
  const before = app.statements();
  const time = await timeOf(() => app.evict({ maxResults: 1 }));
  const statements = app.statements() - before;
  await app.close();
  return { ...time, statements };
}

let files = 0;
const newFile = (): string => join(root, `${files++}.db`);

/** With `weighs`, it gives the most that the heap held between pages, and its time means nothing. */
async function sync(rows: number, weighs = false): Promise<Cost> {
  const sizes: number[] = [];
  const notes = async ({ cursor }: { cursor?: string }): Promise<object> => {
    if (weighs && Number(cursor ?? 0) % 9 === 0) {
      globalThis.gc?.();
      sizes.push(process.memoryUsage().heapUsed);
    }
    return { notes: page(cursor, SYNC_PAGE, rows / SYNC_PAGE) };
  };
  const path = newFile();
  const app = await open({ notes }, path);
  const time = await timeOf(() => app.notes.changes().refresh());
  await app.close();
  equal(new Sqlite(path).prepare('SELECT count(*) FROM note').pluck().get(), rows);
  return { ...time, heap: Math.max(...sizes) - (sizes[0] ?? 0) };
}

/** A prepared upsert on the bare driver, with a transaction for each page. */
async function syncByHand(rows: number): Promise<Cost> {
  const db = new Sqlite(newFile());
  db.pragma('journal_mode = WAL');
  // As durable as Tenon's driver, whose commits survive a loss of power.
  db.pragma('synchronous = FULL');
  db.exec(TABLE);
  const upsert = db.prepare(`INSERT INTO note VALUES (?, ?, ?, ?) ON CONFLICT (id) DO UPDATE
    SET title = excluded.title, body = excluded.body, version = excluded.version`);
  const store = db.transaction((number: number) => {
    for (const { id, title, body, version } of page(String(number), SYNC_PAGE, 0).items)
      upsert.run(id, title, body, version);
  });
  const time = await timeOf(async () => {
    for (let number = 0; number < rows / SYNC_PAGE; number++) store(number);
  });
  db.close();
  return time;
}

/** The two take turns, after a round to warm up. */
async function compare(...works: (() => Promise<Cost>)[]): Promise<Record<string, string>> {
  const costs: [Cost[], Cost[]] = [[], []];
  for (let round = -1; round < ROUNDS; round++) {
    for (const [index, work] of works.entries()) {
      const cost = await work();
      if (round >= 0) costs[index]?.push(cost);
    }
  }
  const medians = (kind: keyof Time): number[] =>
    costs.map((own) => median(own.map((cost) => cost[kind])));
  const [[first = 0, second = 0], [firstCpu = 0, secondCpu = 0]] = [
    medians('elapsed'),
    medians('cpu'),
  ];
  const [few, many] = costs.map(([cost]) => cost?.statements);
  return {
    time: `${first.toFixed(0)} ms, ${second.toFixed(0)} ms`,
    ratio: (second / first).toFixed(2),
    'ratio of CPU time': (secondCpu / firstCpu).toFixed(2),
    'ratio of statements': few && many ? (many / few).toFixed(2) : '',
  };
}

console.table({
  '100 and 1,000 pages': await compare(
    () => pages(100),
    () => pages(1000),
  ),
  '100 and 1,000 watchers': await compare(
    () => watchers(100),
    () => watchers(1000),
  ),
  'An eviction beside 1,000 and 10,000 rows': await compare(
    () => eviction(1e3),
    () => eviction(1e4),
  ),
  '100,000 rows by hand and by sync': await compare(
    () => syncByHand(1e5),
    () => sync(1e5),
  ),
});
for (const rows of [1e4, 1e5]) {
  const { heap = 0 } = await sync(rows, true);
  console.log(
    `A sync of ${rows.toLocaleString('en')} rows grows the heap by ${(heap / 1e6).toFixed(1)} MB.`,
  );
}
