import { describe, expect, test } from 'vitest';
import { DIALECTS, IN_A, startForge, titles } from '../support/forge.js';
import { CACHE_ONLY, watched } from '../support/world.js';

const numbered = (index, repo = 'a') => ({ path: { repo, index } });

describe.each(DIALECTS)('on %s', (dialect) => {
  test('a listed row opens offline by its address, and no other read is served so', async () => {
    const { issues, goOffline } = await startForge(dialect);
    await issues.list(IN_A).get();
    goOffline();
    expect(await issues.one(numbered(2)).get()).toMatchObject({
      data: { id: 102, title: 'b' },
      fromCache: true,
      stale: true,
    });
    const others = [
      issues.one(numbered(102)),
      issues.one(numbered(2, 'b')),
      issues.one({ ...numbered(2), query: { lang: 'fr' } }),
      issues.parent(numbered(2)),
    ];
    for (const read of others) await expect(read.get()).rejects.toMatchObject({ kind: 'offline' });
  });

  test('a watcher of a row that is not cached shows it once a list brings it', async () => {
    const { issues } = await startForge(dialect);
    const { until } = watched((listener) => issues.one(numbered(3)).watch(listener, CACHE_ONLY));
    await until(({ status }) => status === 'error');
    await issues.list(IN_A).loadAll();
    await until(({ data }) => data?.title === 'c');
  });

  test('an unsent row opens, has no children, and is never asked for', async () => {
    const { issues, forge, app, goOffline, goOnline } = await startForge(dialect, '');
    goOffline();
    const { row } = await issues.create({ ...IN_A, body: { title: 'n', state: 'open' } });
    expect(await issues.one(numbered(row.number)).get()).toMatchObject({
      data: row,
      error: undefined,
    });
    const { states, until } = watched(issues.watchers(numbered(row.number)).watch);
    expect(await until(({ status }) => status === 'success')).toMatchObject({ data: [] });
    expect(forge.requests.filter(({ method }) => method === 'GET')).toEqual([]);
    states.length = 0;
    goOnline();
    await app.outbox.flush();
    await until(({ data }) => data?.[0] === 'ann');
    expect(states.filter(({ status }) => status !== 'success')).toEqual([]);
  });

  test('a row that is gone stays away offline, and what the user added to it is kept', async () => {
    const { issues, forge, queries, ids, goOffline, goOnline } = await startForge(dialect, 'ab');
    await issues.list(IN_A).get();
    await issues.one(numbered(1)).get();
    await queries.star({ id: 102 });
    const [, starred] = forge.issues.splice(0);
    for (const index of [1, 2])
      await expect(issues.one(numbered(index)).get()).rejects.toMatchObject({ status: 404 });
    goOffline();
    for (const index of [1, 2])
      await expect(issues.one(numbered(index)).get()).rejects.toMatchObject({ kind: 'offline' });
    expect(titles(await issues.list(IN_A).get())).toBe('');
    expect(await ids()).toEqual([102]);
    goOnline();
    forge.issues.push(starred);
    expect((await issues.list(IN_A).get()).data).toMatchObject([{ title: 'b', starred: 1 }]);
  });

  test('an answer makes only its own watchers read again, and other rows keep their identity', async () => {
    const { issues, forge, driver } = await startForge(dialect, 'abcdefghijklmnop');
    await issues.list(IN_A).loadAll();
    const list = watched((listener) => issues.list(IN_A).watch(listener, CACHE_ONLY));
    const before = (await list.until(({ data }) => data)).data;
    const statements = async (title) => {
      let count = 0;
      const prepare = driver.execute;
      driver.execute = (...given) => (count++, prepare.apply(driver, given));
      forge.issues[0].title = title;
      await issues.one(numbered(1)).get();
      await list.until(({ data }) => data[0].title === title);
      driver.execute = prepare;
      return count;
    };
    await statements('x');
    const alone = await statements('y');
    for (let index = 2; index <= 16; index++)
      await watched((listener) => issues.one(numbered(index)).watch(listener, CACHE_ONLY)).until(
        ({ data }) => data,
      );
    expect(await statements('z')).toBeLessThanOrEqual(alone + 2);
    const after = list.states.at(-1).data;
    expect(after.map((row, index) => row === before[index])).toEqual(
      before.map((_, index) => index > 0),
    );
  });
});
