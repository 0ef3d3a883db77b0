import { rowKey } from 'tenon-codegen/runtime';
import { describe, expect, test } from 'vitest';
import { DIALECTS, IN_A, startForge, titles } from '../support/forge.js';
import { CACHE_ONLY, watched } from '../support/world.js';

const titled = (title) => ({ ...IN_A, body: { title, state: 'open' } });
const onlyReads = ({ method }) => method === 'POST' && 503;

describe.each(DIALECTS)('on %s', (dialect) => {
  test('a queued row joins at once, outlasts a refresh, and keeps its place and identity', async () => {
    const { issues, forge, app, goOnline } = await startForge(dialect, 'a');
    const list = watched(issues.list(IN_A).watch);
    await list.until(({ data }) => data);
    forge.before = onlyReads;
    await issues.create(titled('x'));
    await issues.create(titled('y'));
    const { data } = await list.until((state) => titles(state) === 'axy');
    const keys = data.map(rowKey);
    expect(new Set(keys).size).toBe(3);
    expect(titles(await issues.list(IN_A).refresh())).toBe('axy');
    const from = list.states.length;
    goOnline();
    await app.outbox.flush();
    await list.until((state) => state.data[2].id === 103);
    expect((await issues.list(IN_A).loadAll()).data.map(rowKey)).toEqual(keys);
    for (const state of list.states.slice(from)) expect(state.data.map(rowKey)).toEqual(keys);
  });

  test("a result's arguments can rule the row out", async () => {
    const { issues } = await startForge(dialect, '');
    const reads = [
      { ...IN_A, query: { state: 'open' } },
      { ...IN_A, query: { state: 'all' } },
      { ...IN_A, query: { state: 'closed' } },
      { ...IN_A, query: { page: 2 } },
      { path: { repo: 'b' } },
    ].map(issues.list);
    for (const read of reads) await read.get();
    await issues.createNow(titled('x'));
    const shown = await Promise.all(reads.map((read) => read.get(CACHE_ONLY)));
    expect(shown.map(titles)).toEqual(['x', 'x', '', '', '']);
  });

  test('it leaves when refused or discarded, and later when the server does not list it', async () => {
    const { issues, forge, app, goOnline } = await startForge(dialect, 'a');
    const shown = async () => titles(await issues.list(IN_A).get(CACHE_ONLY));
    await issues.list(IN_A).get();
    forge.before = () => 422;
    const refused = await issues.create(titled('x'));
    await expect(refused.settled).rejects.toMatchObject({ status: 422 });
    expect(await shown()).toBe('a');
    forge.before = onlyReads;
    await app.outbox.retry(refused.id);
    expect(await shown()).toBe('ax');
    await app.outbox.flush();
    await app.outbox.discard(refused.id);
    expect(await shown()).toBe('a');
    goOnline();
    await issues.createNow(titled('y'));
    expect(await shown()).toBe('ay');
    forge.drop('y');
    expect(titles(await issues.list(IN_A).refresh())).toBe('a');
  });
});
