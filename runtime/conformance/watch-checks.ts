import { sessionOf } from '../database/bind-queries.js';
import type { ReadQuery } from '../database/read-query.js';
import { expectEqual, expectSoon, linger } from './expect.js';
import type { Check } from './trial.js';

async function watched(query: ReadQuery<number>): Promise<unknown[]> {
  const seen: unknown[] = [];
  query.watch(
    (rows) => seen.push(rows),
    (error) => seen.push(error.message),
  );
  await expectSoon(() => seen.length, 1);
  return seen;
}

export const watchChecks: Record<string, Check> = {
  async 'emits once for each commit, and never for a rollback or an equal result'(trial) {
    const db = await trial.open();
    const seen = await watched(db.notes.ids());
    await db.transaction(async (tx) => {
      await tx.notes.add(1);
      await linger();
      await tx.transaction((inner) => inner.notes.add(2));
    });
    await expectSoon(() => seen, [[], [1, 2]]);
    await db.notes.retitle('!');
    await Promise.allSettled([db.transaction((tx) => tx.notes.add(3).then(() => tx.notes.add(3)))]);
    await linger();
    expectEqual(seen, [[], [1, 2]]);
    return 'passed';
  },

  async 'sees a cascade'(trial) {
    const { notes } = await trial.open();
    await notes.add(1);
    await notes.tag(1);
    const seen = await watched(notes.tagged());
    await notes.remove(1);
    await expectSoon(() => seen, [[1], []]);
    return 'passed';
  },

  async 'runs Kysely queries, and sees their writes'(trial) {
    const db = await trial.open();
    if (!trial.driver.kysely) return 'skipped';
    const seen = await watched(db.notes.ids());
    const row = { id: 1, title: 'built' };
    const { numInsertedOrUpdatedRows } = await db.kysely
      .transaction()
      .execute((trx) => trx.insertInto('note').values(row).executeTakeFirstOrThrow());
    expectEqual(numInsertedOrUpdatedRows, 1n);
    expectEqual(await db.kysely.selectFrom('note').selectAll().execute(), [row]);
    await expectSoon(() => seen, [[], [1]]);
    return 'passed';
  },

  async "sees another client's commit"(trial) {
    const reader = await trial.open();
    if (!trial.shared || !trial.driver.subscribe) return 'skipped';
    const writer = await trial.open();
    const seen = await watched(reader.notes.ids());
    await writer.notes.add(1);
    await expectSoon(() => seen, [[], [1]]);
    await writer.transaction((tx) => tx.notes.add(2));
    await expectSoon(() => seen, [[], [1], [1, 2]]);
    return 'passed';
  },

  async 'gives a lock to one client at a time, and frees it on closing'(trial) {
    const first = await trial.open();
    const second = trial.shared && trial.driver.tryLock ? await trial.open() : first;
    const [one, other] = [sessionOf(first).database, sessionOf(second).database];
    const release = await one.tryLock('work');
    expectEqual(typeof release, 'function');
    expectEqual([await one.tryLock('work'), await other.tryLock('work')], [undefined, undefined]);
    expectEqual(typeof (await other.tryLock('other work')), 'function');
    await release?.();
    let held: unknown;
    await expectSoon(async () => typeof (held ??= await other.tryLock('work')), 'function');
    if (second === first) return 'passed';
    await second.close();
    held = undefined;
    await expectSoon(async () => typeof (held ??= await one.tryLock('work')), 'function');
    return 'passed';
  },
};
