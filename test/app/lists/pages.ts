import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compileErrors } from '../../support/compile.js';
import { DIALECTS, generateForge, IN_A, startForge, titles } from '../support/forge.js';

describe.each(DIALECTS)('on %s', (dialect) => {
  describe.each([
    ['list', 3],
    ['byOffset', 3],
    ['byLink', 3],
    ['byHeader', 3],
    ['byLastId', 4],
  ])('%s', (entry, requests) => {
    test('loads every page, with no request to spare', async () => {
      const { issues, forge } = await startForge(dialect);
      const all = await issues[entry](IN_A).loadAll();
      expect([titles(all), all.hasMore, forge.requests.length]).toEqual(['abcde', false, requests]);
    });

    test("skips nothing after the app's own deletions, sent or not", async () => {
      const { issues, forge, app } = await startForge(dialect, 'abcdefghij');
      const read = issues[entry](IN_A);
      await read.get();
      await read.loadMore();
      await (
        await issues.remove({ path: { repo: 'a', index: 1 } })
      ).settled;
      expect(titles(await read.loadMore())).toMatch(/^bcdef/);
      forge.before = ({ method }) => method === 'DELETE' && 'drop';
      await issues.remove({ path: { repo: 'a', index: 2 } });
      await read.loadMore();
      forge.before = () => undefined;
      await app.outbox.flush();
      while ((await read.loadMore()).hasMore);
      expect(titles(await read.loadMore())).toBe('cdefghij');
    });

    test('a refresh reaches the last item that was loaded, and goes no further', async () => {
      const { issues, forge } = await startForge(dialect, 'abcdefghijkl');
      const read = issues[entry](IN_A);
      await read.get();
      await read.loadMore();
      for (const title of '123456') forge.issues.unshift(forge.add(title) && forge.issues.pop());
      expect(titles(await read.refresh())).toBe('654321abcd');
      forge.drop('d');
      expect(titles(await read.refresh())).toBe('654321abce');
    });
  });

  test.each(['list', 'byOffset'])("%s skips nothing after others' deletions", async (entry) => {
    const { issues, forge } = await startForge(dialect, 'abcdefghijkl');
    const read = issues[entry](IN_A);
    await read.get();
    await read.loadMore();
    for (const title of 'abc') forge.drop(title);
    expect(titles(await read.loadMore())).toBe('abcdefghi');
    for (const title of 'ehi') forge.drop(title);
    const last = await read.loadMore();
    expect([titles(last), last.hasMore]).toEqual(['abcdefghijkl', false]);
    expect(titles(await read.refresh())).toBe('dfgjkl');
  });

  test('going back for deletions takes in later ones, and stops where the caller began', async () => {
    const { issues, forge } = await startForge(dialect, 'abcdefghijkl');
    const doomed = ['a', 'b'];
    forge.before = () => void (forge.requests.length > 1 && forge.drop(doomed.shift()));
    expect(titles(await issues.byOffset(IN_A).loadAll())).toBe('abcdefghijkl');
    const read = issues.list({ ...IN_A, query: { page: 3 } });
    await read.get();
    for (const title of 'jkl') forge.drop(title);
    expect(titles(await read.loadMore())).toBe('ghi');
  });

  test('`prunes` waits for the last page, and takes nothing that a filter left out', async () => {
    const { issues, forge, ids } = await startForge(dialect);
    forge.add('x', { repo: 'b' });
    await issues.list({ path: { repo: 'b' } }).get();
    await issues.list(IN_A).loadAll();
    forge.drop('d');
    forge.find('a').state = 'closed';
    await issues.list({ ...IN_A, query: { state: 'open' } }).loadAll();
    await issues.list(IN_A).refresh({ reset: true });
    expect(await ids()).toEqual([101, 102, 103, 104, 105, 106]);
    await issues.list(IN_A).loadAll();
    expect(await ids()).toEqual([101, 102, 103, 105, 106]);
  });

  test('`prunes` spares a row that was skipped as the list moved between pages', async () => {
    const { issues, forge, ids } = await startForge(dialect);
    await issues.list(IN_A).loadAll();
    forge.before = ({ url }) => void (url.searchParams.get('page') === '2' && forge.drop('a'));
    await issues.list(IN_A).refresh();
    expect(await ids()).toContain(103);
  });
});

test('`loadAll` fails on a server that ignores the position', async () => {
  const fetch = () => Response.json([{ id: 1, repo: 'a', number: 1, title: 'a', state: 'open' }]);
  const { issues } = await startForge('sqlite', '', { fetch });
  expect((await issues.list(IN_A).loadAll()).error.message).toMatch(/never end/);
});

test('`paging: true` names the choices when there are several', async () => {
  const { report } = await generateForge('sqlite', {
    list: { remote: 'forge.either', paging: true },
  });
  expect(report).toMatch(/link\/invalid-paging[^]*`{ by: 'page' }` and `{ by: 'offset' }`/);
});

test('the output compiles', async () => {
  const { root, report } = await generateForge();
  expect(report).toBe('');
  expect(compileErrors([join(root, 'generated/index.ts')])).toBe('');
});
