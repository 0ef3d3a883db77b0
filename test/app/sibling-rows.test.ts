// A write's result may have other rows of its model beside its own.
import { openSqlite } from 'tenon-codegen/node';
import { expect, onTestFinished, test } from 'vitest';
import { generateProject } from '../support/project.js';
import { json, serve } from '../transport/loopback.js';
import { sql } from './support/world.js';

function generate(own: string, optimistic = {}) {
  const result = `{ parent { id text } ${own}: comment { id text } }`;
  const files = {
    'schema/api.graphql': `
      type Comment { id: ID!, text: String! }
      type Payload { comment: Comment, parent: Comment }
      type Query { comments: [Comment!]! }
      type Mutation { reply(to: ID!, text: String!): Payload, edit(id: ID!, text: String!): Payload }`,
    'queries/all.graphql': `
      mutation Reply($to: ID!, $text: String!) { write: reply(to: $to, text: $text) ${result} }
      mutation Edit($id: ID!, $text: String!) { write: edit(id: $id, text: $text) ${result} }`,
    'sql/comment.sql': `
      CREATE TABLE comment (id TEXT NOT NULL PRIMARY KEY, text TEXT NOT NULL);
      INSERT INTO comment VALUES ('p', 'parent'), ('c', 'child');`,
  };
  const offline = (remote, more) => ({
    remote,
    offline: true,
    optimistic: { model: 'Comment', ...more },
  });
  return generateProject(files, {
    apis: { api: { graphql: 'schema/api.graphql' } },
    models: { Comment: { from: 'api.Comment' } },
    repositories: {
      comments: {
        reply: offline('api.Reply', optimistic),
        edit: offline('api.Edit', { key: 'id' }),
      },
    },
  });
}

const parent = { id: 'p', text: 'parent' };
const SEEDS = [
  ['p', 'parent'],
  ['c', 'child'],
];

async function answered(project, answer, write) {
  const { url } = await serve((_, response) => json(response, answer));
  const { createApp } = await project.load();
  const app = await createApp({ driver: await openSqlite(':memory:'), apis: { api: { url } } });
  onTestFinished(() => app.close());
  await write(app.repositories.comments);
  await app.outbox.flush();
  const statuses = (await app.outbox.entries()).map(({ status }) => status);
  return [statuses, await sql(app, 'SELECT * FROM comment ORDER BY rowid')];
}

const reply = (comments) => comments.reply({ to: 'p', text: 'mine' });
const edit = (comments) => comments.edit({ id: 'c', text: 'mine' });

test.each([
  ['comment', {}],
  ['made', { result: 'write.made' }],
])('a create takes the key of its own row, at `%s`', async (own, optimistic) => {
  const answer = { data: { write: { parent, [own]: { id: 'new', text: 'as stored' } } } };
  expect(await answered(await generate(own, optimistic), answer, reply)).toEqual([
    [],
    [...SEEDS, ['new', 'as stored']],
  ]);
});

test('another row does not pass for one that is null', async () => {
  const project = await generate('comment');
  const data = { write: { parent, comment: null } };
  const errors = [{ message: 'No.', path: ['write', 'comment'] }];
  expect(await answered(project, { data }, reply)).toEqual([['refused'], SEEDS]);
  expect(await answered(project, { data, errors }, reply)).toEqual([['refused'], SEEDS]);
  expect(await answered(project, { data, errors }, edit)).toEqual([['refused'], SEEDS]);
  expect(await answered(project, { data }, edit)).toEqual([['refused'], SEEDS]);
});

test('the build fails when it cannot tell which row is new', async () => {
  expect((await generate('made')).report).toMatch(
    /link\/no-key.*could be at `write.parent` and `write.made`[^]*optimistic\.result/,
  );
  expect((await generate('made', { result: 'write.mad' })).report).toMatch(
    /link\/no-key.*no `Comment` at `write.mad`[^]*write\.made/,
  );
});
