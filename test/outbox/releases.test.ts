import { describe, expect, test } from 'vitest';
import { eventually } from '../app/support/world.js';
import { buildForge } from './forge/project.js';
import { offlineWorld } from './forge/world.js';

const REST = { protocol: 'openapi' };
const GRAPHQL = { protocol: 'graphql' };
const titleOf = (forge) => forge.issue({ repo: 'app', index: 1 }).title;

/** Queues an edit with the first release, and opens the changed one in its place. */
async function upgraded(variant, change) {
  const world = await offlineWorld(variant);
  await world.call('issues.edit', { index: 1, title: 'typed offline', surplus: true });
  await world.app.close();
  world.server.online();
  const next = await world.open({ module: await (await buildForge(variant, change)).load() });
  await next.app.outbox.flush();
  return { ...world, ...next };
}

test('a write is sent under its new name when its entry and its operation are renamed', async () => {
  const { forge, statuses } = await upgraded(GRAPHQL, ({ repositories }, files) => {
    files['operations.graphql'] = files['operations.graphql'].replace('EditIssue', 'Amend');
    repositories.drafts = { amend: { ...repositories.issues.edit, remote: 'forge.Amend' } };
    delete repositories.issues.edit;
    delete repositories.issues.editNow;
  });
  expect([await statuses(), titleOf(forge)]).toEqual([[], 'typed offline']);
});

test('a write whose name now stands for another operation is not sent to that one', async () => {
  const { forge, statuses, titles } = await upgraded(
    REST,
    ({ repositories: { issues } }) => (issues.edit = issues.remove),
  );
  expect([await statuses(), forge.applied, await titles()]).toEqual([
    ['refused'],
    [],
    ['first', 'locked'],
  ]);
});

test('a write that would lose a variable is kept with the reason, and can be corrected', async () => {
  const { app, forge } = await upgraded(GRAPHQL, ({ repositories: { issues } }, files) => {
    files['operations.graphql'] = files['operations.graphql'].replace(
      /\$title: String,([^]*?)\$title/,
      '$text: String,$1$text',
    );
    issues.edit.optimistic.fields = { title: 'text' };
  });
  const [{ id, status, error, arguments: given }] = await app.outbox.entries();
  expect([status, error.message, titleOf(forge)]).toEqual([
    'refused',
    expect.stringMatching(/without `title`, which/),
    'first',
  ]);
  await (
    await app.outbox.retry(id, { arguments: { repo: 'app', index: 1, text: given.title } })
  ).settled;
  expect(titleOf(forge)).toBe('typed offline');
});

test('a release with no offline write rolls back what is left, and keeps it', async () => {
  const { app, titles } = await upgraded(
    REST,
    (config) => (config.repositories = { issues: { list: 'forge.issues' } }),
  );
  const entries = await app.outbox.entries();
  expect(entries).toMatchObject([
    { status: 'refused', name: 'issues.edit', arguments: { body: { title: 'typed offline' } } },
  ]);
  expect(await titles()).toEqual(['first', 'locked']);
  await app.outbox.discard(entries[0].id);
  expect(await app.outbox.entries()).toEqual([]);
});

test('an older tab leaves to a newer one the writes that only it has', async () => {
  const { app, forge, open, server, statuses, skip } = await offlineWorld(REST);
  const newer = await open({ release: 2 });
  await newer.call('labels.remove', { label: 'bug' });
  await newer.app.close();
  server.online();
  skip(3 * 864e5);
  await app.outbox.flush();
  expect(await statuses()).toEqual(['pending']);
  await open({ release: 2 });
  await eventually(() => expect(forge.labels()).toEqual([]));
});

describe.each(['sqlite', 'postgres'])('after a migration on %s', (dialect) => {
  const rebuild = `
    CREATE TABLE new_memo (issue_id INTEGER NOT NULL REFERENCES issue (id) ON DELETE CASCADE, words TEXT NOT NULL);
    INSERT INTO new_memo (issue_id, words) SELECT issue_id, "text" FROM reminder;
    DROP TABLE reminder;
    ALTER TABLE new_memo RENAME TO reminder;`;

  test('refused writes are rolled back into renamed columns and tables, and retried into them', async () => {
    const variant = { ...REST, dialect };
    const { app, call, rows, open, server } = await offlineWorld(variant);
    await rows("UPDATE issue SET draft = 'local'");
    await rows("INSERT INTO memo VALUES (103, 'mine')");
    await call('issues.edit', { index: 1, title: 'bad' });
    await call('issues.remove', { index: 2 });
    await app.close();
    server.online();
    const project = await buildForge(
      { ...variant, release: 3 },
      (_, files) => (files['sql/migrations/4_rebuild.sql'] = rebuild),
    );
    const next = await open({ module: await project.load() });
    await next.app.outbox.flush();
    expect(await next.rows('SELECT heading, sketch FROM issue ORDER BY id')).toEqual([
      ['first', 'local'],
      ['locked', 'local'],
    ]);
    expect(await next.rows('SELECT words FROM reminder')).toEqual([['mine']]);
    server.offline();
    await next.app.outbox.retry((await next.app.outbox.entries())[0].id);
    expect(await next.rows('SELECT heading FROM issue WHERE number = 1')).toEqual([['bad']]);
  });
});
