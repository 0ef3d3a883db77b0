import { pause } from '../values/pause.js';
import { expectEqual, expectFailure, gate, linger } from './expect.js';
import type { NotesTransaction } from './notes.js';
import { rawRows, type Check } from './trial.js';

const STOP = { message: 'stop' };

async function addAndFail(tx: NotesTransaction, id: number): Promise<never> {
  await tx.notes.add(id);
  throw new Error(STOP.message);
}

export const transactionChecks: Record<string, Check> = {
  async 'commits, and rolls back on a throw'(trial) {
    const db = await trial.open();
    const seen = await db.transaction(async (tx) => {
      await tx.notes.add(1);
      return tx.notes.ids().all();
    });
    expectEqual(seen, [1]);
    await expectFailure(
      db.transaction((tx) => addAndFail(tx, 2)),
      STOP,
    );
    expectEqual(await db.notes.ids().all(), [1]);
    return 'passed';
  },

  async 'undoes only the nested transaction that failed'(trial) {
    const db = await trial.open();
    await db.transaction(async (tx) => {
      await tx.notes.add(1);
      await Promise.allSettled([
        tx.transaction(async (inner) => {
          await inner.transaction((innermost) => innermost.notes.add(2));
          await inner.notes.add(1);
        }),
        tx.transaction((inner) => inner.notes.add(3)),
        tx.notes.add(4),
      ]);
    });
    expectEqual(await db.notes.ids().all(), [1, 3, 4]);
    return 'passed';
  },

  async 'keeps a call from outside out of an open transaction'(trial) {
    const db = await trial.open();
    const [begun, ending] = [gate(), gate()];
    const doomed = db.transaction(async (tx) => {
      await tx.notes.add(1);
      begun.open();
      await ending.opened;
      await addAndFail(tx, 2);
    });
    await begun.opened;
    const [read, write] = [db.notes.ids().all(), db.notes.add(3)];
    await linger();
    ending.open();
    await expectFailure(doomed, STOP);
    await write;
    expectEqual((await read).includes(1), false);
    expectEqual(await db.notes.ids().all(), [3]);
    return 'passed';
  },

  async 'never hangs on the outer db inside a transaction'(trial) {
    const db = await trial.open({ stallTimeoutMs: 200 });
    const kind = await db
      .transaction(async (tx) => {
        await tx.notes.add(1);
        await db.notes.add(2);
      })
      .catch((error: { kind: unknown }) => error.kind);
    if (kind !== undefined) expectEqual(kind, 'deadlock');
    expectEqual(await db.notes.ids().all(), kind === undefined ? [1, 2] : []);
    return 'passed';
  },

  async 'never reports a commit for work that the engine threw away'(trial) {
    const db = await trial.open();
    const verb = trial.driver.dialect === 'sqlite' ? 'INSERT OR ROLLBACK' : 'INSERT';
    const lost = db.transaction(async (tx) => {
      await tx.notes.add(1);
      await Promise.allSettled([rawRows(tx, `${verb} INTO note VALUES (1, 'again')`)]);
      await Promise.allSettled([tx.notes.add(2)]);
    });
    await expectFailure(lost, { kind: 'rolled-back' });
    await db.transaction((tx) => tx.notes.add(3));
    expectEqual(await db.notes.ids().all(), [3]);
    return 'passed';
  },

  async 'rolls back when the commit itself is refused'(trial) {
    const db = await trial.open();
    await rawRows(
      db,
      'CREATE TABLE late (id INTEGER REFERENCES note DEFERRABLE INITIALLY DEFERRED)',
    );
    const refused = db.transaction(async (tx) => {
      await tx.notes.add(1);
      await rawRows(tx, 'INSERT INTO late VALUES (2)');
    });
    await expectFailure(refused, { kind: 'foreign-key' });
    await db.transaction((tx) => tx.notes.add(3));
    expectEqual(await db.notes.ids().all(), [3]);
    return 'passed';
  },

  async 'takes an isolation level, and refuses a write when read-only'(trial) {
    const db = await trial.open();
    await expectFailure(
      db.transaction((tx) => tx.notes.add(1), { readOnly: true }),
      { kind: 'statement' },
    );
    await db.transaction((tx) => tx.notes.add(2), { isolation: 'serializable' });
    expectEqual(await db.transaction((tx) => tx.notes.ids().all(), { readOnly: true }), [2]);
    return 'passed';
  },

  async 'iterates over rows while other statements run, in a transaction and outside'(trial) {
    const db = await trial.open();
    const notes = Array.from({ length: 501 }, (_, index) => `(${index + 1}, '${index}')`);
    async function sum(on: NotesTransaction, last: number): Promise<number> {
      let total = 0;
      for await (const id of on.notes.ids().iterate()) {
        total += id;
        if (id === 1) await on.notes.tag(id);
        if (id === last) break;
      }
      return total;
    }
    const inside = await db.transaction(async (tx) => {
      await rawRows(tx, `INSERT INTO note VALUES ${notes.join()}`);
      return sum(tx, 3);
    });
    expectEqual([inside, await sum(db, Infinity)], [6, 125_751]);
    expectEqual(await db.notes.tagged().all(), [1, 1]);
    return 'passed';
  },

  async 'refuses a transaction that has ended'(trial) {
    const db = await trial.open();
    const { notes } = await db.transaction((tx) => tx);
    await expectFailure(notes.add(1), { kind: 'closed' });
    return 'passed';
  },

  async 'keeps the transactions of two clients apart'(trial) {
    if (!trial.shared) return 'skipped';
    const clients = [await trial.open(), await trial.open()];
    await Promise.allSettled(
      [1, 2, 3, 4, 5, 6].map((id) =>
        clients[id % 2]?.transaction(async (tx) => {
          await tx.notes.add(id);
          await pause(5);
          if (id % 3 === 0) await addAndFail(tx, 10 + id);
        }),
      ),
    );
    for (const { notes } of clients) expectEqual(await notes.ids().all(), [1, 2, 4, 5]);
    return 'passed';
  },
};
