import { openSqlite } from 'tenon-codegen/node';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as noSql from '../cases/app/no-sql/expected/index.js';
import * as preferencesOnly from '../cases/app/preferences-only/expected/index.js';
import * as sqlOnly from '../cases/app/sql-only/expected/index.js';
import { Cents } from '../cases/link/mappers/domain.js';
import * as blog from '../cases/link/mappers/expected/index.js';
import * as forum from '../cases/link/recursive-unions/expected/index.js';
import { CACHE_ONLY, sql } from './support/world.js';

/** An app in memory, whose one API answers each method with a fixed value. */
async function appWith({ createApp }, api: string, answers: Record<string, unknown>) {
  const methods = Object.entries(answers).map(([name, value]) => [
    name,
    async (args) => (typeof value === 'function' ? value(args) : value),
  ]);
  const app = await createApp({
    driver: await openSqlite(':memory:'),
    apis: { [api]: { client: Object.fromEntries(methods) } },
  });
  onTestFinished(app.close);
  return app;
}

/** The data of a read, checked to be the same from the cache. */
async function dataOf(read) {
  const { data } = await read.get();
  expect((await read.get(CACHE_ONLY)).data).toStrictEqual(data);
  return data;
}

describe('a model with every kind of source', () => {
  const author = { id: '9', firstName: 'Ada', lastName: 'Byron' };
  const shared = {
    subtitle: null,
    tags: ['a'],
    links: [{ name: 'link' }],
    extra: { name: 'x' },
    price: new Cents(250),
  };
  const dto = {
    ...shared,
    id: '7',
    title: 'Hello',
    source: { name: 'site' },
    status: 'IN_REVIEW',
    stage: 'LIVE',
    isPinned: true,
    publishedAt: new Date(5000),
    editedAt: '2024-01-02 03:04:05',
    author,
    views: null,
  };
  const mapped = {
    ...shared,
    id: 7,
    title: 'Hello',
    site: 'site',
    status: 'in-review',
    stage: 2,
    isPinned: 1,
    publishedAt: 5000,
    editedAt: new Date('2024-01-02T03:04:05Z'),
    byline: 'Ada Byron',
    authorId: '9',
    slug: 'post-7',
    raw: '["a"]',
    origin: 'blog',
    views: 0,
  };
  const row = { ...mapped, titleLength: 5 };

  test('maps forth and back', () => {
    expect(blog.toPost(dto)).toStrictEqual(mapped);
    const { id, title, source, status, stage, publishedAt, tags } = dto;
    expect(blog.toPostInput(row)).toStrictEqual({
      id,
      title,
      source,
      status,
      stage,
      publishedAt,
      tags,
      channel: 'blog',
    });
  });

  test.each([
    ['id', '7.5'],
    ['id', '9007199254740993'],
    ['editedAt', 'soon'],
    ['status', 'ADDED_LATER'],
  ])('refuses %s = %s, naming the field', (field, value) => {
    expect(() => blog.toPost({ ...dto, [field]: value })).toThrow(
      expect.objectContaining({ kind: 'decode', path: [field] }),
    );
  });

  test('is found in a union, beside members that are not models or not known', async () => {
    const others = [
      { __typename: 'Advert', slogan: { $tenon: ['date', 0] } },
      { __typename: 'AddedLater' },
    ];
    const app = await appWith(blog, 'blog', {
      search: { search: [{ __typename: 'Post', ...dto }, ...others] },
    });
    const read = app.repositories.posts.search({ under: new Cents(1) });
    expect((await dataOf(read)).search).toEqual([{ __typename: 'Post', ...row }, ...others]);
  });

  test('takes an aliased field, and leaves alone one that was not included', async () => {
    const { title, ...rest } = dto;
    const source = { name: 'site', url: 'u' };
    const app = await appWith(blog, 'blog', {
      getAliased: { post: { ...rest, subtitle: 'kept', headline: title, source } },
      getMaybe: { post: { id: '7', title: 'Hi' } },
    });
    expect((await dataOf(app.repositories.posts.aliased())).post).toEqual({
      ...row,
      subtitle: 'kept',
      headline: title,
      source,
    });
    expect((await dataOf(app.repositories.posts.maybe({ full: false }))).post).toMatchObject({
      title: 'Hi',
      subtitle: 'kept',
    });
  });

  test('a hand-written type nests others, and holds live rows', async () => {
    const wage = new Cents(100);
    const app = await appWith(blog, 'blog', {
      getMe: {
        me: {
          ...author,
          born: '1815-12-10',
          wage,
          address: { city: 'London', postCode: null },
          posts: [dto, { ...dto, id: '8' }],
        },
      },
      deletePosts: { deletePosts: [{ id: '8' }] },
      reprice: ({ price }) => ({ reprice: price instanceof Cents }),
    });
    const { posts } = app.repositories;
    await posts.me().get();
    expect(await posts.remove({ ids: ['8', '9'] })).toMatchObject({ deletePosts: [{ id: 8 }] });
    expect(await (await posts.reprice({ id: '7', price: wage })).settled).toEqual({
      reprice: true,
    });
    const profile = {
      id: 9,
      name: 'Ada Byron',
      born: new Date('1815-12-10'),
      wage,
      address: { city: 'London' },
    };
    expect((await posts.me().get(CACHE_ONLY)).data.me).toStrictEqual({
      ...profile,
      posts: [{ ...row, price: wage }],
    });
  });

  test('an update of a row that is not cached invents none', async () => {
    const app = await appWith(blog, 'blog', { reprice: { reprice: true } });
    await (
      await app.repositories.posts.reprice({ id: '1', price: new Cents(1) })
    ).settled;
    expect(
      await sql(
        app,
        "SELECT id FROM posts UNION SELECT name FROM _tenon_values WHERE scope LIKE 'held%'",
      ),
    ).toEqual([]);
  });

  test('a response without a promised field reports the row that it leaves out', async () => {
    const app = await appWith(blog, 'blog', {
      search: { search: [{ __typename: 'Post', ...dto, title: undefined }] },
    });
    expect((await app.repositories.posts.search().get()).error).toMatchObject({
      kind: 'decode',
      path: ['title'],
    });
  });
});

describe('OpenAPI shapes', () => {
  const ada = { handle: 'ada', name: 'Ada', bio: 'Counts.' };
  const member = { local_id: 1, ...ada };

  test('recursion, with a child before its parent, and a key from the arguments', async () => {
    const reply = { id: 2, text: 'Reply', reply_to: 3, author: ada };
    const app = await appWith(forum, 'forum', {
      listComments: [
        { id: 1, text: 'First', author: ada, replies: [reply] },
        { id: 3, text: 'Last', author: ada },
      ],
      addComment: ({ body }) => ({ id: 4, author: ada, ...body }),
    });
    const path = { threadId: 5 };
    const common = { thread_id: 5, written_by: 'ada', author: member, reply_to: null };
    expect(await dataOf(app.repositories.forum.comments({ path }))).toEqual([
      { ...common, id: 1, text: 'First', replies: [{ ...common, ...reply, author: member }] },
      { ...common, id: 3, text: 'Last' },
    ]);
    const { key, settled } = await app.repositories.forum.add(
      { path, body: { text: 'New' } },
      { values: { written_by: 'ada' } },
    );
    expect(key).toBeLessThan(0);
    expect(await settled).toEqual({ ...common, id: 4, text: 'New' });
    expect(await sql(app, 'SELECT id FROM comment')).toEqual([[1], [2], [3], [4]]);
  });

  test('a union without a discriminator, under any key, with a summary type', async () => {
    const hits = JSON.parse(
      '{"__proto__": {"handle": "ada"}, "notice": {"message": "Hi"}, "text": "plain"}',
    );
    const app = await appWith(forum, 'forum', { search: { all: [ada], ...hits } });
    const data = await dataOf(app.repositories.forum.search());
    expect(Object.entries(data)).toEqual([
      ['all', [member]],
      ['__proto__', member],
      ['notice', { message: 'Hi' }],
      ['text', 'plain'],
    ]);
  });

  test('a key that its collation matches in another case finds its row', async () => {
    const handles = ['ada', 'ADA'];
    const app = await appWith(forum, 'forum', {
      search: () => ({ all: [{ ...ada, handle: handles.shift() }] }),
    });
    await app.repositories.forum.search().get();
    expect(await dataOf(app.repositories.forum.search())).toEqual({ all: [member] });
  });

  test('a long list is given as it is stored, with assigned and converted values', async () => {
    const all = Array.from({ length: 40 }, (_, index) => ({
      handle: `m${index}`,
      name: index === 30 ? 30 : 'Name',
    }));
    const app = await appWith(forum, 'forum', { search: { all } });
    expect((await dataOf(app.repositories.forum.search())).all[30]).toEqual({
      local_id: 31,
      handle: 'm30',
      name: '30',
      bio: null,
    });
    all[31].name = 31;
    for (const one of all) one.bio = 'New';
    expect((await dataOf(app.repositories.forum.search())).all[31]).toMatchObject({
      local_id: 32,
      name: '31',
      bio: 'New',
    });
  });

  test('a deleted row leaves a map', async () => {
    const app = await appWith(forum, 'forum', {
      search: { one: { handle: 'ada' }, text: 'plain' },
    });
    await app.repositories.forum.search().get();
    await sql(app, 'DELETE FROM member');
    expect((await app.repositories.forum.search().get(CACHE_ONLY)).data).toEqual({ text: 'plain' });
  });

  test('a binary result is cached whole', async () => {
    const app = await appWith(forum, 'forum', {
      getAvatar: new Blob([new Uint8Array([0, 255])], { type: 'image/png' }),
    });
    await app.repositories.forum.avatar().get();
    const { data } = await app.repositories.forum.avatar().get(CACHE_ONLY);
    expect([data.type, ...new Uint8Array(await data.arrayBuffer())]).toEqual(['image/png', 0, 255]);
  });
});

test('an app has whichever parts its config has', async () => {
  const [plain, settings, clock] = [
    await appWith(sqlOnly, '', {}),
    await appWith(preferencesOnly, '', {}),
    await appWith(noSql, 'clock', { getNow: { now: 'noon' } }),
  ];
  expect([plain, settings].map(Object.keys)).toEqual([
    ['db', 'close'],
    ['db', 'preferences', 'close'],
  ]);
  expect(await sql(plain, "SELECT name FROM sqlite_master WHERE name = '_tenon_results'")).toEqual(
    [],
  );
  await settings.preferences.set('theme', 'dark');
  expect(await settings.preferences.get('theme')).toBe('dark');
  expect(await dataOf(clock.repositories.clock.now())).toEqual({ now: 'noon' });
});
