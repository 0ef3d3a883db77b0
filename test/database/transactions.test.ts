import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import type { Transaction } from '../cases/database/values/expected/index.js';
import { openShop, pause } from './shop.js';

const names = async (db: Transaction) =>
  (await db.itemQueries.selectAll().all()).map(({ name }) => name);

test('the outer db joins the transaction that it is called inside', async () => {
  const db = await openShop();
  const doomed = db.transaction(async (tx) => {
    await pause();
    await db.itemQueries.add({ name: 'a' });
    await db.transaction(() => tx.itemQueries.add({ name: 'b' }));
    await db.kysely.insertInto('item').values({ name: 'c' }).execute();
    throw new Error((await names(db)).join());
  });
  await expect(doomed).rejects.toThrow('a,b,c');
  expect(await names(db)).toEqual([]);
});

test("it joins Kysely's transactions too, and they nest in Tenon's", async () => {
  const db = await openShop();
  await db.transaction(async (tx) => {
    await tx.itemQueries.add({ name: 'kept' });
    const builder = tx.kysely.transaction().setAccessMode('read write');
    const doomed = builder.execute(async () => {
      await db.itemQueries.add({ name: 'undone' });
      throw new Error('stop');
    });
    await expect(doomed).rejects.toThrow('stop');
  });
  const controlled = await db.kysely.startTransaction().execute();
  const marked = await controlled.savepoint('mark').execute();
  await marked.deleteFrom('item').execute();
  await marked.rollbackToSavepoint('mark').execute();
  await controlled.commit().execute();
  expect(await names(db)).toEqual(['kept']);
});

test('work that outlives its transaction is outside of the next one', async () => {
  const db = await openShop();
  let late: Promise<unknown> | undefined;
  await db.transaction(() => {
    late = pause(10).then(() => db.itemQueries.add({ name: 'late' }));
  });
  await Promise.allSettled([db.transaction(() => pause(40).then(() => Promise.reject(0)))]);
  await late;
  expect(await names(db)).toEqual(['late']);
});

test('one database never joins the transaction of another', async () => {
  const [one, other] = [await openShop(), await openShop()];
  const doomed = one.transaction(async () => {
    await other.transaction(async () => {
      await other.itemQueries.add({ name: 'kept' });
      await one.itemQueries.add({ name: 'undone' });
    });
    throw new Error('stop');
  });
  await expect(doomed).rejects.toThrow('stop');
  expect([await names(one), await names(other)]).toEqual([[], ['kept']]);
});

test('a transaction that waits for an outside call fails instead of hanging', async () => {
  const db = await openShop({ stallTimeoutMs: 30 });
  const outside = pause(5).then(() => names(db));
  await expect(db.transaction(() => outside)).rejects.toMatchObject({ kind: 'deadlock' });
  await expect(db.transaction(() => db.close())).rejects.toMatchObject({ kind: 'deadlock' });
  expect(await names(db)).toEqual([]);
});

test('where calls cannot be traced, the outer db fails with advice', async () => {
  vi.resetModules();
  vi.doMock('../../runtime/values/async-context.js', () => ({
    createAsyncContext: () => undefined,
  }));
  const db = await (await import('./shop.js')).openShop({ stallTimeoutMs: 30 });
  await expect(db.transaction(() => names(db))).rejects.toThrow('use its own `tx`');
  expect(await db.transaction(names)).toEqual([]);
});

interface Plan {
  readonly fails: boolean;
  readonly delay: number;
  readonly viaOuter: boolean;
  readonly children: readonly Plan[];
}

test('any tangle of transactions keeps exactly the writes of those that committed', async () => {
  const { plan } = fc.letrec<{ plan: Plan }>((tie) => ({
    plan: fc.record({
      fails: fc.boolean(),
      delay: fc.nat(6),
      viaOuter: fc.boolean(),
      children: fc.array(tie('plan'), { maxLength: 3, depthIdentifier: 'plan', size: 'xsmall' }),
    }),
  }));
  const kept = (plans: readonly Plan[], path: string): string[] =>
    plans.flatMap(({ fails, children }, index) =>
      fails ? [] : [path + index, ...kept(children, path + index)],
    );
  const db = await openShop();
  const runAll = (on: Transaction, plans: readonly Plan[], path: string): Promise<unknown> =>
    Promise.allSettled(
      plans.map(({ fails, delay, viaOuter, children }, index) =>
        (viaOuter ? db : on).transaction(async (tx) => {
          const nested = runAll(tx, children, path + index);
          for (let tick = 0; tick < delay; tick++) await Promise.resolve();
          await (viaOuter ? db : tx).itemQueries.add({ name: path + index });
          await nested;
          if (fails) throw new Error('stop');
        }),
      ),
    );
  const property = fc.asyncProperty(fc.array(plan, { maxLength: 4 }), async (plans) => {
    await db.kysely.deleteFrom('item').execute();
    await runAll(db, plans, '');
    expect((await names(db)).sort()).toEqual(kept(plans, '').sort());
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
