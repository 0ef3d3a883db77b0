import { cpSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { editConfig } from '../../generators/draft/edit/config-editor.js';
import { compileErrors } from '../support/compile.js';
import { readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { tenon } from '../support/tenon.js';
import { add, deviceAt, serve } from './support.js';

const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
const object = (properties, required = []) => ({ type: 'object', properties, required });
const list = (items) => ({ type: 'array', items });
const content = (schema) => ({ content: { 'application/json': { schema } } });
const inPath = (name, schema = integer) => ({ name, in: 'path', required: true, schema });
const operation = (operationId, result?, body?, parameters = []) => ({
  operationId,
  parameters,
  ...(body && { requestBody: { required: true, ...content(body) } }),
  responses: result
    ? { 200: { description: '', ...content(result) } }
    : { 204: { description: '' } },
});

/** Nothing in it has a name: lists are slimmer than items, and both come in envelopes. */
function description(more: object = { colour: text }) {
  const note = object({
    note: object({ id: integer, title: text, text, ...more }, ['id', 'title']),
  });
  const sent = object({ note: object({ title: text, text }, ['title']) }, ['note']);
  const page = object({
    notes: list(object({ id: integer, title: text }, ['id', 'title'])),
    meta: object({ next_cursor: text }),
  });
  const tag = { $ref: '#/components/schemas/Tag' };
  return JSON.stringify({
    openapi: '3.0.3',
    info: { title: '', version: '' },
    components: { schemas: { Tag: object({ slug: text, label: text }) } },
    paths: {
      '/notes': {
        get: operation('listNotes', page, undefined, [
          { name: 'cursor', in: 'query', schema: text },
        ]),
        post: operation('addNote', note, sent),
      },
      '/notes/{noteId}': {
        parameters: [inPath('noteId')],
        get: operation('getNote', note),
        put: operation('putNote', undefined, sent),
        delete: operation('dropNote'),
      },
      '/notes/{noteId}/tags': {
        parameters: [inPath('noteId')],
        get: operation('tagsOf', list(tag)),
      },
      '/notes/{noteId}/tags/{slug}': {
        parameters: [inPath('noteId'), inPath('slug', text)],
        delete: operation('untag'),
      },
      '/tags': {
        get: operation('listTags', list(tag)),
        post: operation('addTag', undefined, object({ label: text })),
      },
      '/tags/{tag}': {
        parameters: [inPath('tag', text)],
        get: operation('getTag', tag),
        delete: operation('dropTag'),
      },
      '/health': { get: operation('health', text) },
    },
  });
}

const NOTES = [
  { id: 1, title: 'One' },
  { id: 2, title: 'Two' },
];

function serveNotes(current = description) {
  return serve((request, response) => {
    const page = request.url.includes('cursor')
      ? { notes: [NOTES[1]], meta: {} }
      : { notes: [NOTES[0]], meta: { next_cursor: 'b' } };
    response.setHeader('content-type', 'application/json');
    response.end(request.url.startsWith('/api.json') ? current() : JSON.stringify(page));
  });
}

test('unnamed types, envelopes and 204 answers give entries, and only safe writes are queued', async () => {
  const root = scratchFolder({ 'forge.json': description() });
  const { entities, skipped, ok } = JSON.parse(
    (await add(root, 'forge.json', '--all', '--format', 'json')).stdout,
  );
  const outline = entities.map(({ table, entries }) => [
    table,
    ...entries.map(
      ({ name, offline, paged }) => name + (offline ? ' queued' : paged ? ' paged' : ''),
    ),
  ]);
  expect(ok).toBe(true);
  expect(outline).toEqual([
    ['note', 'list paged', 'byId', 'create queued', 'update queued', 'remove queued'],
    // The create does not return its key, and taking a tag off a note does not delete the tag.
    ['tag', 'list', 'byId', 'create', 'remove queued', 'tagsOf', 'untag'],
  ]);
  expect(skipped).toEqual([
    { route: 'GET /health', reason: 'It belongs to no collection of objects.' },
  ]);
  expect(compileErrors([root])).toBe('');

  const device = await deviceAt(root, 'sqlite', { url: await serveNotes() });
  const app = await device.start();
  const { notes } = app.repositories;
  await notes.list().loadAll();
  device.isOnline = false;
  await notes.update({ path: { noteId: 1 }, body: { note: { title: 'First' } } });
  await notes.create({ body: { note: { title: 'Third' } } });
  expect((await notes.list().get()).data.notes.map(({ title }) => title)).toEqual([
    'First',
    'Two',
    'Third',
  ]);
  expect((await notes.byId({ path: { noteId: 2 } }).get()).data).toMatchObject({ note: NOTES[1] });
  await app.close();
});

test('ids that are counted for each parent keep their rows apart', async () => {
  const card = object({ id: integer, title: text });
  const paths = {
    '/boards/{id}/cards': {
      parameters: [inPath('id')],
      get: operation('cards', list(card)),
      post: operation('addCard', card, object({ title: text })),
    },
    '/boards/{id}/cards/{card}': {
      parameters: [inPath('id'), inPath('card')],
      get: operation('card', card),
      delete: operation('dropCard'),
    },
  };
  const root = scratchFolder({
    'forge.json': JSON.stringify({ ...JSON.parse(description()), paths }),
  });
  expect(await add(root, 'forge.json', 'Card')).toMatchObject({ status: 0, stderr: '' });
  const url = await serve((request, response) => {
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify([{ id: 1, title: request.url }]));
  });
  const device = await deviceAt(root, 'sqlite', { url });
  const app = await device.start();
  const { cards } = app.repositories;
  for (const id of [1, 2]) await cards.list({ path: { id } }).get();
  device.isOnline = false;
  await cards.remove({ path: { id: 1, card: 1 } });
  const { row } = await cards.create({ path: { id: 1 }, body: { title: 'New' } });
  expect(await app.db.cardQueries.selectAll().all()).toEqual([
    { board_id: 1, id: row.id, title: 'New' },
    { board_id: 2, id: 1, title: '/boards/2/cards' },
  ]);
  await app.close();
});

test('listing, a dry run and a failure write nothing', async () => {
  const files = { 'forge.json': description() };
  const root = scratchFolder(files);
  expect((await add(root, 'forge.json')).stdout).toMatch(
    /^Note +list, byId, create, update, remove +GET \/notes\nTag /,
  );
  expect((await add(root, 'forge.json', 'notes', '--dry-run')).stdout).toContain(
    'Would write sql/note.sql.',
  );
  expect(await add(root, 'forge.json', 'Nota')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Did you mean `Note`?'),
  });
  expect(await add(root, 'missing.json', 'Note')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('add/no-description'),
  });
  expect(readFiles(root)).toEqual(files);
});

test.each([
  ['files', { 'sql/memo.sql': 'CREATE TABLE memo (id INTEGER PRIMARY KEY);' }],
  ['migrations', { 'sql/migrations/001_memo.sql': 'CREATE TABLE memo (id INTEGER PRIMARY KEY);' }],
])(
  'where %s are the schema, a changed API migrates a database that is in use',
  async (_, files) => {
    let fields: object = { colour: text };
    const url = await serveNotes(() => description(fields));
    const root = scratchFolder(files);
    const words = [
      `${url}/api.json?key=hunter22`,
      'Note',
      '--as',
      'forge',
      '--header',
      'Authorization: Bearer hunter22',
    ];
    expect(await add(root, ...words)).toMatchObject({ status: 0 });
    expect(JSON.stringify(readFiles(root))).not.toContain('hunter22');
    const before = await (await deviceAt(root, 'sqlite', { url })).start();
    await before.repositories.notes.list().loadAll();
    await before.close();

    fields = { stars: integer };
    const { stdout, stderr } = await add(root, ...words);
    expect(stderr).toBe('');
    expect(stdout).toContain(
      'Note lost colour: dropping note.colour.\nNote gained stars: adding note.stars.',
    );
    expect(tenon(root, 'migrate', 'verify').status).toBe(0);
    // A module is loaded once for each path.
    cpSync(join(root, 'generated'), join(root, 'second'), { recursive: true });
    const after = await (await deviceAt(root, 'sqlite', { url }, 'second')).start();
    expect(await after.db.noteQueries.selectAll().all()).toEqual(
      NOTES.map((note) => ({ ...note, text: null, stars: null })),
    );
    await after.close();
  },
);

test('what the user took out or changed stays so', async () => {
  const url = await serveNotes();
  const root = scratchFolder();
  await add(root, `${url}/api.json`, 'Note', '--as', 'forge');
  const drafted = readFiles(root);
  const edits = {
    'codegen.ts': drafted['codegen.ts'].replace(/ +byId: .*\n/, '      // Never opened alone.\n'),
    'sql/note.sql': drafted['sql/note.sql'].replace('colour TEXT', 'pinned BOOLEAN'),
    'schema/forge.json': `${drafted['schema/forge.json']}\n`,
  };
  for (const [path, edited] of Object.entries(edits)) expect(edited).not.toBe(drafted[path]);
  writeFiles(root, edits);
  expect((await add(root, `${url}/api.json`, 'Note')).stdout).toContain('Kept schema/forge.json');
  expect(readFiles(root)).toMatchObject(edits);
});

test("a config's comments, quotes, indents and line ends are kept", () => {
  const lines = (...own) => own.join('\r\n');
  const head = ['import { models } from "./models.js";', 'const config = {', '\t// Ours.'];
  const before = lines(
    ...head,
    '\tmodels,',
    '\tapis: {',
    '\t\ta: { openapi: "a.json" } // Old.',
    '\t}',
    '};',
    'export default config;',
  );
  const merged = {
    apis: { b: { openapi: 'b.json' } },
    models: { B: { from: 'b.B' } },
    repositories: { bs: { list: 'b.all' } },
  };
  expect(editConfig('codegen.ts', before, { merged, removed: [] })).toBe(
    lines(
      ...head,
      ...['\tmodels: {', '\t\t...models,', '\t\tB: { from: "b.B" },', '\t},'],
      ...[
        '\tapis: {',
        '\t\ta: { openapi: "a.json" }, // Old.',
        '\t\tb: { openapi: "b.json" },',
        '\t},',
      ],
      ...[
        '\trepositories: {',
        '\t\tbs: {',
        '\t\t\tlist: "b.all",',
        '\t\t},',
        '\t},',
        '};',
        'export default config;',
      ],
    ),
  );
  expect(
    editConfig('codegen.ts', 'export default load();', { merged, removed: [] }),
  ).toBeUndefined();
});

test.each([
  ['expo', 'expo', "'./generated/index'", 'Next: npx expo install expo-sqlite expo-network'],
  ['next', 'browser', "'./generated/index'", undefined],
  ['vite', 'browser', "'./generated/index.js'", undefined],
])('in a project with %s, the advice is for that platform', async (name, driver, path, step) => {
  const root = scratchFolder(
    {
      'package.json': JSON.stringify({ dependencies: { [name]: '*' } }),
      'forge.json': description(),
    },
    tmpdir(),
  );
  const { stdout } = await add(root, 'forge.json', '--all');
  expect(stdout).toContain(`import { openSqlite } from 'tenon-codegen/${driver}';`);
  expect(stdout).toContain(`import { createApp } from ${path};`);
  expect(stdout.match(/^Next: .*/gm)).toEqual([
    'Next: npm install tenon-codegen',
    ...(step ? [step] : []),
  ]);
});
