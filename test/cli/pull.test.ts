import { buildSchema, graphqlSync } from 'graphql';
import { execFile } from 'node:child_process';
import { expect, test } from 'vitest';
import { libraryServer } from '../graphql/library-server.js';
import { buildFolder, readFiles, scratchFolder } from '../support/project.js';
import { cliPath } from '../support/tenon.js';
import { json, serve } from '../transport/loopback.js';

const OLD = { 'old.graphql': 'type Query { old: Int }\n', 'old.yaml': 'openapi: 3.1.0\n' };
const DOCUMENT = 'openapi: 3.1.0\ninfo: { title: News, version: "1" }\npaths: {}\n';
const headers = { authorization: 'Bearer ${PULL_TOKEN}' };

/** Runs the command without blocking, since the servers live in this process. */
async function pull(apis, words = [], files = {}) {
  const config = `export default ${JSON.stringify({ apis }, null, 2)};`;
  const root = scratchFolder({ ...OLD, ...files, 'codegen.ts': config });
  const options = { cwd: root, env: { ...process.env, PULL_TOKEN: 'hush-hush\n' } };
  const result = await new Promise((resolve) =>
    execFile(process.execPath, [cliPath, 'pull', ...words], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
  return { ...result, root, files: readFiles(root) };
}

test('downloads SDL, introspection JSON and OpenAPI, which then generate', async () => {
  const library = await libraryServer();
  const news = await serve((_, response) => response.end(DOCUMENT));
  const { status, stdout, files, root } = await pull({
    sdl: { graphql: 'old.graphql', pull: { url: library.url, headers } },
    json: { graphql: 'new/schema.json', pull: library.url },
    news: { openapi: 'old.yaml', pull: { url: news.url, headers } },
  });
  expect(stdout).toBe(
    'sdl: wrote old.graphql.\njson: wrote new/schema.json.\nnews: wrote old.yaml.\n',
  );
  expect(status).toBe(0);
  expect(files['old.graphql']).toContain('input BookKey @oneOf');
  expect(JSON.parse(files['new/schema.json']).__schema.queryType.name).toBe('Query');
  expect(files['old.yaml']).toBe(DOCUMENT);
  expect(library.requests[0].request.headers.get('authorization')).toBe('Bearer hush-hush');
  expect(news.requests[0].headers.authorization).toBe('Bearer hush-hush');
  expect((await buildFolder(root)).report).not.toContain('error');
});

test('asks an older server for less, and only the APIs that are named', async () => {
  const schema = buildSchema(OLD['old.graphql']);
  const { url } = await serve(({ body }, response) =>
    /isOneOf|includeDeprecated: true\) \{\s+\.\.\.InputValue/.test(JSON.parse(body).query)
      ? json(response, { errors: [{ message: 'Unknown field.' }] }, 400)
      : json(response, graphqlSync({ schema, source: JSON.parse(body).query })),
  );
  const apis = { a: { graphql: '*.graphql', pull: url }, b: { openapi: 'old.yaml', pull: url } };
  const same = { 'old.graphql': 'type Query {\n  old: Int\n}\n' };
  expect(await pull(apis, ['a'], same)).toMatchObject({
    status: 0,
    stdout: 'a: old.graphql is up to date.\n',
  });
  expect(await pull(apis, ['aa'])).toMatchObject({
    status: 2,
    stderr: 'There is no API `aa`. Did you mean `a`?\n',
  });
});

test('on any failure keeps the old file, says why, and prints no secret', async () => {
  const { url } = await serve((request, response) => {
    const [path] = request.url.split('?');
    if (path === '/denied') return json(response, request.headers, 401);
    if (path === '/echo')
      return json(response, { errors: [{ message: `No: ${request.headers.authorization}` }] });
    if (path === '/cut') return response.write(DOCUMENT, () => response.destroy());
    if (path === '/half') return response.end('{ "openapi": "3.1.0", "paths": {');
    response.end('<html>Log in</html>');
  });
  const from = (path) => ({ url: `${url}${path}?key=\${PULL_TOKEN}`, headers });
  const { status, stdout, stderr, files } = await pull({
    denied: { graphql: 'old.graphql', pull: from('/denied') },
    echo: { graphql: 'old.graphql', pull: from('/echo') },
    portal: { graphql: 'old.graphql', pull: from('/') },
    page: { openapi: 'old.yaml', pull: from('/') },
    cut: { openapi: 'old.yaml', pull: from('/cut') },
    half: { openapi: 'old.yaml', pull: from('/half') },
    unset: { openapi: 'old.yaml', pull: '${PULL_NOWHERE}' },
    many: { graphql: 'old.*', pull: url },
  });
  expect([status, stdout]).toEqual([1, '']);
  expect(files).toMatchObject(OLD);
  expect(stderr).not.toContain('hush');
  expect(
    [...stderr.matchAll(/^error\[(.*)\]: .* as it was: (.*)/gm)].map(
      ([, code, cause]) => `${code} ${cause}`,
    ),
  ).toEqual([
    'pull/failed the server answered with status 401.',
    'pull/failed the server said: No: ***.',
    'pull/not-a-schema the answer is not a whole introspection result.',
    'pull/not-a-schema the answer is not a whole OpenAPI document.',
    'pull/failed the connection failed (UND_ERR_SOCKET).',
    'pull/not-a-schema the answer is not a whole OpenAPI document.',
    'pull/missing-variable the environment has no `PULL_NOWHERE`.',
    'pull/no-file `graphql` does not name one file to replace.',
  ]);
});

test('says what to add when no API has an endpoint', async () => {
  const { status, stderr } = await pull({ a: { graphql: 'old.graphql' } });
  expect(status).toBe(1);
  expect(stderr).toContain('pull/no-endpoint');
});
