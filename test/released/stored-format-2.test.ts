// Each dump is what a release stored. A later release must open it whole, migrating it if need be.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CACHE_ONLY } from '../app/support/world.js';
import { startWorld } from '../outbox/forge/world.js';

describe.each([
  ['sqlite', 'app-2.sql', '8fab750f-791e-4e7d-898b-4888da36e85e'],
  ['postgres', 'postgres-app-2.sql', '3b6cd2db-dbae-4480-82cb-68c48bbfeeac'],
])('format 2 on %s', (dialect, file, firstKey) => {
  async function openStoredApp(release = 2) {
    const dump = readFileSync(new URL(file, import.meta.url), 'utf8');
    const world = await startWorld({ protocol: 'graphql', dialect, release }, dump);
    world.server.offline();
    const tab = await world.open();
    await tab.app.outbox.flush();
    const listed = async () => (await tab.call('issues.list').get(CACHE_ONLY)).data.issues;
    return { ...world, ...tab, listed };
  }

  test('keeps its results, with the pending changes and the row that has joined them', async () => {
    const { app, call, listed } = await openStoredApp();
    expect((await listed()).map(({ title }) => title)).toEqual(['locked', 'newer']);
    expect((await call('labels.list').get(CACHE_ONLY)).data.labels).toMatchObject([
      { name: 'defect' },
    ]);
    expect(await app.tokens.forge.get()).toMatchObject({ refreshToken: 'refresh' });
  });

  test('sends its queued writes in order, as their author, and keeps the refused one', async () => {
    const { app, server, forge, rows, statuses } = await openStoredApp();
    server.online();
    server.requests.length = 0;
    await app.outbox.flush();
    expect(server.requests[0].key).toBe(firstKey);
    expect(forge.applied.map(({ note, account, mark }) => [note, account, mark])).toEqual([
      ['new', 'ann', 'new'],
      ['comment', 'ann', 'new'],
      ['edit', 'ann', 'new'],
      ['rename', 'ann', undefined],
      ['remove', 'ann', 'first'],
    ]);
    expect(await rows('SELECT issue_id, label_id FROM issue_label')).toEqual([[105, 104]]);
    expect(await statuses()).toEqual(['refused']);
  });

  test('undoes a queued deletion, also after a migration has renamed its columns', async () => {
    const { app, rows } = await openStoredApp(3);
    const { id } = (await app.outbox.entries()).find(({ name }) => name === 'issues.remove');
    await app.outbox.discard(id);
    expect(await rows('SELECT heading, sketch FROM issue WHERE id = 102')).toEqual([
      ['first', 'mine'],
    ]);
    expect(await rows('SELECT issue_id, text FROM reminder')).toEqual([[102, 'memo']]);
  });

  test('goes on with a sync from its mark', async () => {
    const { app, server, call } = await openStoredApp();
    server.online();
    await app.outbox.flush();
    await call('issues.changes').refresh();
    expect(JSON.parse(server.requests.at(-1).sent).variables.since).toBe(3);
  });

  test('tells fetched rows from changed ones', async () => {
    const { app, server, titles, call } = await openStoredApp();
    for (const { id } of (await app.outbox.entries()).reverse()) await app.outbox.discard(id);
    server.online();
    await call('comments.list').get();
    expect(await titles()).toContain('elsewhere');
    await app.evict({ olderThan: 0 });
    expect(await titles()).toContain('first');
    expect(await titles()).not.toContain('elsewhere');
  });
});
