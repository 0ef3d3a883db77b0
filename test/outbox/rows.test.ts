import { describe, expect, test } from 'vitest';
import { buildForge } from './forge/project.js';
import { offlineWorld, startWorld } from './forge/world.js';

const REST = { protocol: 'openapi' };
const VARIANTS = [
  ['openapi', 'sqlite'],
  ['graphql', 'sqlite'],
  ['openapi', 'postgres'],
].map(([protocol, dialect]) => ({ protocol, dialect }));
const create = (call, title = 'new', more = {}) =>
  call('issues.create', { title, mark: 'new', ...more });

describe.each(VARIANTS)('over $protocol on $dialect', (variant) => {
  test('a new row has temporary values that work in later calls, and never reach the server', async () => {
    const { call, rows, server, forge, reconnect } = await offlineWorld(variant);
    const { row, key } = await create(call, 'new', { labels: [104, 7] });
    expect(row).toEqual({
      id: key,
      repo: 'app',
      number: expect.any(Number),
      title: 'new',
      mark: 'new',
      version: 0,
      is_deleted: false,
      draft: '',
    });
    expect(await rows('SELECT * FROM issue_label ORDER BY label_id')).toEqual([
      [key, 7],
      [key, 104],
    ]);
    await call('issues.edit', { index: row.number, title: 'edited' });
    await call('comments.create', { issueId: row.id, text: `/issues/${row.number}` });
    await call('comments.create', { issueId: row.id, text: btoa(`Issue:${row.id}`) });
    await reconnect();
    expect(server.requests.filter(({ url, sent }) => /-\d{10}/.test(url + sent))).toEqual([]);
    expect(forge.comments().map(({ text }) => text)).toEqual(['/issues/3', btoa('Issue:105')]);
    expect(await rows("SELECT id, number FROM issue WHERE title = 'edited'")).toEqual([[105, 3]]);
    expect(await rows('SELECT * FROM issue_label ORDER BY label_id')).toEqual([
      [105, 7],
      [105, 104],
    ]);
  });

  test('a refused create that was corrected offline is sent as corrected', async () => {
    const { call, rows, forge, reconnect, statuses } = await offlineWorld(variant);
    const { row, settled } = await create(call, 'a bad link');
    await rows(`INSERT INTO memo VALUES (${row.id}, 'mine')`);
    await call('issues.edit', { index: row.number, title: 'no link' });
    await reconnect();
    await settled;
    expect([await statuses(), forge.issue({ repo: 'app', index: 3 }).title]).toEqual([
      [],
      'no link',
    ]);
    expect(await rows('SELECT * FROM memo')).toEqual([[105, 'mine']]);
  });

  test('a refused create is corrected by its author, and all that was typed comes back', async () => {
    const { app, call, rows, forge, reconnect, statuses, titles } = await offlineWorld(variant);
    const { id, row } = await create(call, 'bad');
    await rows(`UPDATE issue SET draft = 'an hour of typing' WHERE id = ${row.id}`);
    await rows(`INSERT INTO memo VALUES (${row.id}, 'mine')`);
    await call('comments.create', { issueId: row.id, text: 'first' });
    await reconnect();
    expect([await statuses(), await titles()]).toEqual([
      ['refused', 'refused'],
      ['first', 'locked'],
    ]);
    const [{ arguments: given }] = await app.outbox.entries();
    await app.outbox.retry(id, {
      arguments: JSON.parse(JSON.stringify(given).replace('bad', 'good')),
    });
    await app.outbox.flush();
    expect([await statuses(), forge.comments()]).toEqual([
      [],
      [{ id: 106, issueId: 105, text: 'first' }],
    ]);
    expect(await rows('SELECT title, draft, text FROM issue JOIN memo ON issue_id = id')).toEqual([
      ['good', 'an hour of typing', 'mine'],
    ]);
  });

  test('a rollback that meets a UNIQUE value ends the write, and is done once there is room', async () => {
    const { app, call, rows, reconnect, statuses } = await offlineWorld({ ...variant, release: 2 });
    await rows("UPDATE label SET colour = 'red'");
    const rename = await call('labels.rename', { label: 'bug', name: 'bad' });
    const again = await call('labels.create', { name: 'bug' });
    await app.outbox.discard(rename.id);
    await app.outbox.discard(again.id);
    expect(await rows('SELECT * FROM label')).toEqual([[104, 'bug', 'red']]);

    await call('labels.remove', { label: 'bug' });
    await call('labels.create', { name: 'bug' });
    await call('labels.create', { name: 'docs' });
    await reconnect(
      ({ url, sent }) => /"RemoveLabel"|labels\/bug/.test(url + sent) && { status: 403, body: {} },
    );
    expect(await statuses()).toEqual(['refused', 'refused']);
    expect(await rows('SELECT name, colour FROM label ORDER BY name')).toEqual([
      ['bug', 'red'],
      ['docs', null],
    ]);
  });

  test('a write that the database refuses to store is not sent again', async () => {
    const { call, rows, forge, reconnect, statuses } = await offlineWorld(variant);
    const { settled } = await call('issues.edit', { index: 1, title: 'mine', note: 'once' });
    await call('labels.create', { name: 'docs', note: 'next' });
    await rows('ALTER TABLE issue_label RENAME COLUMN issue_id TO owner');
    forge.issue({ repo: 'app', index: 1 }).labels = [{ id: 104 }];
    await reconnect();
    await expect(settled).rejects.toThrow('issue_id');
    expect([await statuses(), forge.applied.map(({ note }) => note)]).toEqual([
      [],
      ['once', 'next'],
    ]);
  });
});

describe('a row that is created and deleted', () => {
  test('leaves nothing if no attempt can have arrived', async () => {
    const { server, open } = await startWorld(REST);
    await server.close();
    const { app, call, rows } = await open();
    const { row, settled } = await create(call, 'new', { labels: [1] });
    await call('issues.edit', { index: row.number, title: 'edited' });
    await call('comments.create', { issueId: row.id, text: 'mine' });
    await call('issues.remove', { index: row.number });
    await expect(settled).rejects.toMatchObject({ kind: 'discarded' });
    expect(await app.outbox.entries()).toEqual([]);
    expect(
      await rows(
        "SELECT target FROM _tenon_links UNION SELECT name FROM _tenon_values WHERE scope LIKE 'pending:%' UNION SELECT title FROM issue",
      ),
    ).toEqual([]);
  });

  test('is deleted on the server if the create may have arrived', async () => {
    const { app, call, forge, reconnect, server } = await offlineWorld(REST);
    const { row } = await create(call);
    await reconnect(() => ({ drop: 'reply' }));
    await call('issues.remove', { index: row.number });
    server.online();
    await app.outbox.flush();
    expect(forge.allIssues.at(-1)).toMatchObject({ title: 'new', isDeleted: true });
  });
});

test('an edit by an address covers a row that is cached only later', async () => {
  const { server, open } = await startWorld(REST);
  const { app, call, titles } = await open();
  server.always(({ key }) => key && { status: 503 });
  const { id } = await call('issues.edit', { index: 1, title: 'mine' });
  await call('issues.remove', { index: 2 });
  await call('issues.list').get();
  expect(await titles()).toEqual(['mine']);
  await app.outbox.discard(id);
  expect(await titles()).toEqual(['first']);
});

test('of many edits to one row, any can be taken back', async () => {
  const { app, call, titles } = await offlineWorld(REST);
  const edits = [];
  for (const title of ['a', 'b', 'c', 'd'])
    edits.push(await call('issues.edit', { index: 1, title }));
  for (const [at, shown] of [
    [3, 'c'],
    [0, 'c'],
    [2, 'b'],
    [1, 'first'],
  ]) {
    await app.outbox.discard(edits[at].id);
    expect((await titles())[0]).toBe(shown);
  }
});

describe("a create with the caller's own key", () => {
  const withKey = ({ repositories: { issues } }, files) => {
    files['api.yaml'] = files['api.yaml'].replace(
      /( +)mark: \{ type: string \}/,
      '$&\n$1id: { type: integer }',
    );
    issues.remove.deletes = true;
  };

  test("moves to the server's key with what is local to it", async () => {
    const module = await (await buildForge(REST, withKey)).load();
    const { call, rows, reconnect } = await offlineWorld(REST, { module });
    await create(call, 'new', { id: 7 });
    await rows("INSERT INTO memo VALUES (7, 'mine')");
    await reconnect();
    expect(await rows('SELECT id, title, text FROM issue JOIN memo ON issue_id = id')).toEqual([
      [105, 'new', 'mine'],
    ]);
    expect(await rows('SELECT id FROM issue WHERE id = 7')).toEqual([]);
  });

  test('does not show the children of a deleted row that had the key', async () => {
    const module = await (await buildForge(REST, withKey)).load();
    const { app, call, rows, titles } = await offlineWorld(REST, { module });
    await rows("INSERT INTO memo VALUES (102, 'old')");
    const deletion = await call('issues.remove', { index: 1 });
    const again = await create(call, 'new', { id: 102 });
    expect([await titles(), await rows('SELECT text FROM memo')]).toEqual([['locked', 'new'], []]);
    for (const { id } of [again, deletion]) await app.outbox.discard(id);
    expect([await titles(), await rows('SELECT text FROM memo')]).toEqual([
      ['first', 'locked'],
      [['old']],
    ]);
  });
});
