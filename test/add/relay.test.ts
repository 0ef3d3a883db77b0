import { readFileSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import { buildSchema, graphql } from 'graphql';
import { expect, test, vi } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { add, deviceAt, serve } from './support.js';

const SCHEMA = readFileSync(new URL('relay.graphql', import.meta.url), 'utf8');

function connection(items, { first, after }) {
  const start = items.findIndex(({ id }) => id === after) + 1;
  const edges = items.slice(start, start + first).map((node) => ({ node, cursor: node.id }));
  const pageInfo = { hasNextPage: start + first < items.length, endCursor: edges.at(-1)?.cursor };
  return { edges, pageInfo, totalCount: items.length };
}

async function startForge() {
  const [issues, comments] = [[], []];
  const author = { id: 'U1', login: 'writer' };
  let count = 0;
  const find = (id) => issues.find((issue) => issue.id === id);
  const rootValue = {
    issues: (given) =>
      connection(
        issues.filter(({ repo }) => repo === given.repo),
        given,
      ),
    issue: ({ id }) => find(id),
    createIssue({ input }) {
      if (input.title === '') return { userErrors: [{ message: 'It needs a title.' }] };
      const id = `I${++count}`;
      const own = (given) =>
        connection(
          comments.filter(({ issueId }) => issueId === id),
          given,
        );
      issues.push({
        ...input,
        id,
        number: count,
        state: 'OPEN',
        createdAt: '2025-01-02T03:04:05Z',
        author,
        comments: own,
      });
      return { issue: find(id), userErrors: [] };
    },
    updateIssue: ({ input }) => ({ issue: Object.assign(find(input.id), input), userErrors: [] }),
    deleteIssue({ input }) {
      issues.splice(issues.indexOf(find(input.issueId)), 1);
      return { deletedId: input.issueId, userErrors: [] };
    },
    addComment({ input }) {
      comments.push({ ...input, id: `C${++count}`, author });
      return { commentEdge: { cursor: '', node: comments.at(-1) }, userErrors: [] };
    },
  };
  for (const repo of 'abaaaba') rootValue.createIssue({ input: { repo, title: `In ${repo}` } });
  const schema = buildSchema(SCHEMA);
  const url = await serve(async (request, response) => {
    if (request.method === 'GET') return response.writeHead(405).end();
    const { query: source, variables: variableValues } = await json(request);
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify(await graphql({ schema, source, rootValue, variableValues })));
  });
  return { url, issues, comments };
}

test.each(['sqlite', 'postgres'])(
  'a layer drafted from a Relay server works offline, on %s',
  async (dialect) => {
    const forge = await startForge();
    const root = scratchFolder();
    const added = await add(
      root,
      forge.url,
      'Issue',
      'Comment',
      '--as',
      'forge',
      '--dialect',
      dialect,
    );
    expect(added).toMatchObject({ status: 0, stderr: '' });
    if (dialect === 'sqlite') {
      const drafts = Object.entries(readFiles(root)).filter(([path]) =>
        /^(sql|queries|codegen)/.test(path),
      );
      const text = drafts.map(([path, own]) => `==> ${path}\n${own}`).join('\n');
      await expect(text.replace(forge.url, 'URL')).toMatchFileSnapshot('expected/relay.txt');
      expect(compileErrors([root])).toBe('');
    }

    const device = await deviceAt(root, dialect, { url: forge.url });
    let app = await device.start();
    const { issues, comments } = app.repositories;
    const list = (repo) => issues.list({ repo, first: 2 });
    expect((await list('a').loadAll()).data.issues.edges).toHaveLength(5);
    await list('b').loadAll();

    device.isOnline = false;
    expect((await issues.byId({ id: 'I3' }).get()).data.issue).toMatchObject({
      createdAt: new Date('2025-01-02T03:04:05Z'),
      author: { login: 'writer' },
    });
    const { row } = await issues.create({ input: { repo: 'a', title: 'Draft' } });
    await issues.update({ input: { id: row.id, title: 'Written offline' } });
    await comments.create({ input: { issueId: row.id, body: 'And a comment' } });
    await issues.remove({ input: { issueId: 'I4' } });
    await issues.create({ input: { repo: 'b', title: '' } });
    const titles = async (repo) =>
      (await list(repo).get()).data.issues.edges.map(({ node }) => node.title);
    expect(await titles('a')).toEqual(['In a', 'In a', 'In a', 'In a', 'Written offline']);
    expect(await titles('b')).toEqual(['In b', 'In b', '']);
    const thread = await comments.list({ id: row.id }).get();
    expect(thread.data.issue.comments.edges).toMatchObject([{ node: { body: 'And a comment' } }]);

    await app.close();
    app = await device.start();
    device.isOnline = true;
    await vi.waitFor(async () => {
      await app.outbox.flush();
      expect(await app.outbox.entries()).toMatchObject([
        { name: 'issues.create', status: 'refused' },
      ]);
    }, 20_000);
    const outline = (rows) => rows.map(({ id, repo, title }) => ({ id, repo, title }));
    expect(outline(await app.db.issueQueries.selectAll().all())).toEqual(outline(forge.issues));
    expect(forge.issues.at(-1)).toMatchObject({ id: 'I8', title: 'Written offline' });
    const comment = { id: 'C9', issueId: 'I8', body: 'And a comment' };
    expect(forge.comments).toMatchObject([comment]);
    expect(await app.db.commentQueries.selectAll().all()).toMatchObject([comment]);
    await app.close();
  },
);

test("a field that comes or goes changes the fragment and the table, and keeps the user's lines", async () => {
  const root = scratchFolder({ 'forge.graphql': SCHEMA });
  await add(root, 'forge.graphql', 'Issue');
  const path = 'queries/forge/issue.graphql';
  writeFiles(root, {
    [path]: readFiles(root)[path].replace('  title\n', '  title # Shown in bold.\n'),
    'forge.graphql': SCHEMA.replace('number: Int!', 'votes: Int!'),
  });

  const { stdout, status } = await add(root, 'forge', 'Issue');
  expect(status).toBe(0);
  expect(stdout).toContain(
    'Issue lost number: dropping issue.number.\nIssue gained votes: adding issue.votes.',
  );
  expect(readFiles(root)[path]).toMatch(
    /^fragment IssueFields on Issue \{\n {2}id\n {2}title # Shown in bold\.\n[^]*\n {2}votes\n\}/,
  );
});
