import { describe, expect, test } from 'vitest';
import { DIALECTS, IN_A, startForge, titles } from '../support/forge.js';
import { eventually, watched } from '../support/world.js';

describe.each(DIALECTS)('on %s', (dialect) => {
  /** Syncs, and gives the mark that it started from, in seconds. */
  async function sync({ issues, forge }, options?, args = IN_A) {
    const from = forge.requests.length;
    await issues.changes(args).refresh(options);
    const since = forge.requests[from].url.searchParams.get('since');
    return since && Date.parse(since) / 1000;
  }

  test('a sync asks for what has changed, takes tombstones, and finds other deletions on a reset', async () => {
    const world = await startForge(dialect);
    const { forge, ids } = world;
    expect([await sync(world), await ids()]).toEqual([null, [101, 102, 103, 104, 105]]);
    forge.drop('a');
    forge.drop('b');
    forge.tombstones.push(forge.touch({ id: 101, deleted: true }));
    forge.add('f');
    expect([await sync(world), await ids()]).toEqual([5, [102, 103, 104, 105, 106]]);
    expect([await sync(world), await sync(world)]).toEqual([7, 7]);
    expect(await sync(world, {}, { path: { repo: 'b' } })).toBe(null);
    expect([await sync(world, { reset: true }), await ids()]).toEqual([null, [103, 104, 105, 106]]);
  });

  test('its mark moves only with the last page, and not past a row that was skipped', async () => {
    const world = await startForge(dialect);
    const { forge, ids } = world;
    forge.before = ({ url }) => url.searchParams.get('page') === '3' && 500;
    await expect(sync(world)).rejects.toMatchObject({ status: 500 });
    forge.before = ({ url }) =>
      void (url.searchParams.get('page') === '2' && forge.touch(forge.find('a')));
    expect(await sync(world)).toBe(null);
    world.goOnline();
    expect([await sync(world), await sync(world), (await ids()).length]).toEqual([null, 6, 5]);
  });

  test('a row that becomes a tombstone between two pages makes no other be missed', async () => {
    const world = await startForge(dialect, 'z');
    const { forge, ids } = world;
    await sync(world);
    for (const title of 'abcde') forge.add(title);
    forge.before = ({ url }) => {
      if (url.searchParams.get('page') !== '2' || !forge.find('a')) return;
      forge.tombstones.push(forge.touch({ id: 102, deleted: true }));
      forge.drop('a');
    };
    await sync(world);
    await sync(world);
    expect(await ids()).toEqual([101, 103, 104, 105, 106]);
  });

  test('a change made during a sync does not move its mark', async () => {
    const world = await startForge(dialect);
    const last = world.forge.find('e');
    world.forge.before = ({ url }) =>
      void (url.searchParams.get('page') === '2' && (last.updated_at = new Date().toISOString()));
    await sync(world);
    world.goOnline();
    expect(await sync(world)).toBe(4);
    expect(await sync(world)).toBe(Date.parse(last.updated_at) / 1000);
  });

  test('the time that Go and .NET give for none marks no tombstone', async () => {
    const world = await startForge(dialect, '');
    world.forge.add('a', { deleted: '0001-01-01T00:00:00Z' });
    await sync(world);
    expect(await world.ids()).toEqual([101]);
  });

  test('its rows stay as long as its mark, which goes with eviction and sign-out', async () => {
    const world = await startForge(dialect);
    const { app, issues, ids } = world;
    await sync(world);
    const { stop, until } = watched(issues.changes(IN_A).watch);
    await until(({ data, fetching }) => data && !fetching);
    await app.evict({ olderThan: 0 });
    expect([(await ids()).length, await sync(world)]).toEqual([5, 5]);
    stop();
    await issues.watchers({ path: { repo: 'a', index: 1 } }).get();
    await app.evict({ olderThan: 0 });
    expect([await ids(), await sync(world)]).toEqual([[], null]);
    await app.signOut();
    expect(await sync(world)).toBe(null);
  });

  test('a stream is open while watched, and catches up after a break, with a fresh token', async () => {
    const refreshTokens = async () => ({ accessToken: 'new' });
    const { issues, forge, app } = await startForge(dialect, 'ab', { refreshTokens });
    await app.tokens.forge.set({ accessToken: 'old' });
    const [first, second] = [0, 1].map(() => watched(issues.watchedList(IN_A).watch));
    await first.until((state) => titles(state) === 'ab');
    await eventually(() => expect(forge.streams.size).toBe(1));
    const [stream] = forge.streams;
    stream.write(
      `id: 7\ndata: ${JSON.stringify(forge.touch(forge.find('a'), { title: 'x' }))}\n\n`,
    );
    await second.until((state) => titles(state) === 'xb');
    forge.before = ({ headers }) => headers.authorization !== 'Bearer new' && 401;
    stream.destroy();
    forge.find('b').title = 'y';
    await first.until((state) => titles(state) === 'xy');
    const opened = forge.requests.findLast(({ url }) => url.pathname.endsWith('events'));
    expect(opened.headers).toMatchObject({ 'last-event-id': '7', authorization: 'Bearer new' });
    first.stop();
    expect(forge.streams.size).toBe(1);
    second.stop();
    await eventually(() => expect(forge.streams.size).toBe(0));
  });

  test('a stream goes on past heartbeats and bad events, and waits as long as it asks', async () => {
    const { issues, forge } = await startForge(dialect, 'a');
    const { until } = watched(issues.watchedList(IN_A).watch);
    await until((state) => titles(state) === 'a');
    await eventually(() => expect(forge.streams.size).toBe(1));
    const [stream] = forge.streams;
    const change = (title) => `data: ${JSON.stringify({ ...forge.find('a'), title })}\n\n`;
    stream.write(`event: ping\ndata: 10:00\n\nevent: heartbeat\ndata: {}\n\n${change('x')}`);
    expect((await until((state) => titles(state) === 'x')).error).toBeUndefined();
    stream.write(`retry: 900\ndata: hello\n\n${change('y')}`);
    expect((await until((state) => titles(state) === 'y')).error.kind).toBe('decode');
    const ended = performance.now();
    stream.end();
    await until((state) => titles(state) === 'a');
    expect(performance.now() - ended).toBeGreaterThan(800);
  });

  test('a stream that is refused shows as an error beside the data', async () => {
    const { issues, forge } = await startForge(dialect, 'a');
    forge.before = ({ url }) => url.pathname.endsWith('events') && 403;
    const { until } = watched(issues.watchedList(IN_A).watch);
    await until(({ data, error }) => data && error?.status === 403);
  });
});
