import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/project.js';
import { describeInBrowser, launchBrowser, PATIENCE } from './chromium.js';
import { serveDriverPage } from './serve-driver-page.js';

describeInBrowser('the browser driver', () => {
  const profile = scratchFolder();
  let server, browser;
  const tabs = [];

  beforeAll(async () => {
    server = await serveDriverPage();
    browser = await launchBrowser(profile);
  });
  afterEach(() => Promise.all(tabs.splice(0).map((tab) => tab.close())));
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  async function openTab(name?: string, options = {}) {
    const tab = await browser.newPage();
    tabs.push(tab);
    await tab.goto(server.resolvedUrls.local[0]);
    if (name) await tab.evaluate(([name, options]) => openNotes(name, options), [name, options]);
    return tab;
  }
  const notesIn = (tab) => tab.evaluate(() => db.queries.notes().all());
  const watchNotes = (tab) =>
    tab.evaluate(() => void db.queries.notes().watch((rows) => (globalThis.seen = rows)));
  const seenIn = (tab) => expect.poll(() => tab.evaluate(() => globalThis.seen), PATIENCE);

  /** Starts a transaction that stays open until the page calls `finish`. */
  const holdTransaction = (tab) =>
    tab.evaluate(
      () =>
        new Promise((started) => {
          void db.transaction(async (tx) => {
            await tx.queries.add('held');
            await new Promise((finish) => started(void Object.assign(globalThis, { finish })));
          });
        }),
    );

  test('keeps rows over a restart of the browser, with no cross-origin isolation', async () => {
    const tab = await openTab('restart');
    expect(await tab.evaluate(() => crossOriginIsolated)).toBe(false);
    await tab.evaluate(() => db.queries.add('\uFEFFkept \0 whole 🍰'));
    await browser.close();
    browser = await launchBrowser(profile);
    expect(await notesIn(await openTab('restart'))).toEqual(['\uFEFFkept \0 whole 🍰']);
  });

  test("two tabs that open at once each watch the other's writes", async () => {
    const [first, second] = await Promise.all([openTab('watch'), openTab('watch')]);
    await Promise.all([watchNotes(first), watchNotes(second)]);
    await first.evaluate(() => db.queries.add('a'));
    await seenIn(second).toEqual(['a']);
    await second.evaluate(() => db.transaction((tx) => tx.queries.add('b')));
    await seenIn(first).toEqual(['a', 'b']);
  });

  test('transactions of three busy tabs never interleave', async () => {
    const three = await Promise.all([openTab('count'), openTab('count'), openTab('count')]);
    const countTo30 = async () => {
      for (let round = 0; round < 30; round++) {
        await db.transaction(async (tx) =>
          tx.queries.setCount((await tx.queries.count().one()) + 1),
        );
      }
    };
    await Promise.all(three.map((tab) => tab.evaluate(countTo30)));
    expect(await three[0].evaluate(() => db.queries.count().one())).toBe(90);
  });

  test('a tab that closes in mid-transaction leaves nothing of it, and the other goes on', async () => {
    const [closing, staying] = [await openTab('close'), await openTab('close')];
    await closing.evaluate(() => db.queries.add('committed'));
    await watchNotes(staying);
    await seenIn(staying).toEqual(['committed']);
    await closing.evaluate(async () => {
      // So small a cache spills the changes into the file, where only the journal can undo them.
      await sql('PRAGMA cache_size = 2');
      await sql('BEGIN IMMEDIATE');
      await sql('DELETE FROM note');
      await sql(`WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 500)
        INSERT INTO note SELECT hex(randomblob(500)) FROM n`);
    });
    await staying.evaluate(() => void (globalThis.waiting = db.queries.add('waited')));
    await closing.close();
    await staying.evaluate(() => waiting);
    await seenIn(staying).toEqual(['committed', 'waited']);
    expect(await staying.evaluate(() => sql('PRAGMA integrity_check'))).toEqual([['ok']]);
  });

  test('a commit that its tab did not live to announce reaches watchers', async () => {
    const staying = await openTab('silent');
    await watchNotes(staying);
    await seenIn(staying).toEqual([]);
    const closing = await openTab('silent');
    await closing.evaluate(() => sql("INSERT INTO note VALUES ('unannounced')"));
    await closing.close();
    await seenIn(staying).toEqual(['unannounced']);
  });

  test('a call gives up on a transaction that another tab holds for too long', async () => {
    const holder = await openTab('busy');
    const other = await openTab('busy', { busyTimeoutMs: 3000 });
    await holdTransaction(holder);
    await expect(notesIn(other)).rejects.toThrow('database is locked: another tab has held it');
    await holder.evaluate(() => finish());
    await expect.poll(() => notesIn(other), PATIENCE).toEqual(['held']);
  });

  test("foreign keys and the last rowid outlast another tab's turn", async () => {
    const [first, second] = [await openTab('keys'), await openTab('keys')];
    await first.evaluate(() => sql("INSERT INTO note (rowid, text) VALUES (41, 'mine')"));
    await second.evaluate(() => db.queries.add('a'));
    expect(await first.evaluate(() => sql('SELECT last_insert_rowid()'))).toEqual([[41]]);
    const kind = await first.evaluate(() => db.queries.tag('missing').catch(({ kind }) => kind));
    expect(kind).toBe('foreign-key');
  });

  test("a lock is one tab's until that tab closes", async () => {
    const [first, second] = [await openTab('lock'), await openTab('lock')];
    const takes = (tab) => tab.evaluate(async () => Boolean(await driver.tryLock('outbox')));
    expect([await takes(first), await takes(second)]).toEqual([true, false]);
    await first.close();
    await expect.poll(() => takes(second), PATIENCE).toBe(true);
  });

  test('each name is a database of its own, and only :memory: is forgotten', async () => {
    const tab = await openTab();
    const found = await tab.evaluate(async () => {
      const names = ['a/../b.db', 'b.db', 'B.db', '-é?#', ':memory:'];
      const notes = [];
      for (const name of [...names, ...names]) {
        await openNotes(name);
        notes.push(await db.queries.notes().all());
        if (notes.length <= names.length) await db.queries.add(name);
        await db.close();
      }
      return notes.slice(names.length);
    });
    expect(found).toEqual([['a/../b.db'], ['b.db'], ['B.db'], ['-é?#'], []]);
  });

  const openWithWorker = (tab, path) =>
    tab.evaluate(
      (path) => openNotes('own', { worker: () => new Worker(path, { type: 'module' }) }),
      path,
    );

  test("a worker of the app's own gives SQL its functions", async () => {
    const tab = await openTab();
    await openWithWorker(tab, 'worker/own.js');
    await openTab('own');
    expect(await tab.evaluate(() => sql('SELECT shout(?)', 'hi'))).toEqual([['HI!']]);
  });

  test.each([
    ['worker/no-storage.js', 'refused to store it: Storage is off in this window.'],
    ['worker/missing.js', 'its script could not be loaded'],
  ])('opening fails with the cause: %s', async (path, cause) => {
    await expect(openWithWorker(await openTab(), path)).rejects.toThrow(cause);
  });

  test('an app can tell denied storage from other failures', async () => {
    const tab = await openTab();
    const isDenied = (path) =>
      openNotes('own', { worker: () => new Worker(path, { type: 'module' }) }).catch(
        (error) => error instanceof StorageDeniedError,
      );
    expect(await tab.evaluate(isDenied, 'worker/no-storage.js')).toBe(true);
    expect(await tab.evaluate(isDenied, 'worker/missing.js')).toBe(false);
  });

  test('files that something else holds are reported, and not deleted', async () => {
    const tab = await openTab('held');
    const outcome = await tab.evaluate(async () => {
      await db.queries.add('precious');
      await db.close();
      let folder = await navigator.storage.getDirectory();
      for (const name of ['.tenon', 'held', '.opaque'])
        folder = await folder.getDirectoryHandle(name);
      const writer = await (await folder.values().next()).value.createWritable();
      const failure = await openNotes('held', { busyTimeoutMs: 3000 }).catch(String);
      await writer.abort();
      await openNotes('held');
      return { failure, notes: await db.queries.notes().all() };
    });
    expect(outcome.failure).toMatch(/Cannot open the SQLite database held: The browser refused/);
    expect(outcome.notes).toEqual(['precious']);
  });
});
