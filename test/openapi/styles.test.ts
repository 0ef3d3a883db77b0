import { beforeAll, expect, test } from 'vitest';
import { generateProject } from '../support/project.js';
import { useServer } from './server.js';

const server = useServer();
const values = ['blue', ['blue', 'black'], { R: 100, G: 200 }];

// Where, style, explode, and then what a string, a list and an object become.
const table = [
  ['path', 'simple', false, 'blue', 'blue,black', 'R,100,G,200'],
  ['path', 'simple', true, 'blue', 'blue,black', 'R=100,G=200'],
  ['path', 'label', false, '.blue', '.blue,black', '.R,100,G,200'],
  ['path', 'label', true, '.blue', '.blue.black', '.R=100.G=200'],
  ['path', 'matrix', false, ';c=blue', ';c=blue,black', ';c=R,100,G,200'],
  ['path', 'matrix', true, ';c=blue', ';c=blue;c=black', ';R=100;G=200'],
  ['path', undefined, undefined, 'blue', 'blue,black', 'R,100,G,200'],
  ['query', 'form', false, 'c=blue', 'c=blue,black', 'c=R,100,G,200'],
  ['query', 'form', true, 'c=blue', 'c=blue&c=black', 'R=100&G=200'],
  ['query', undefined, undefined, 'c=blue', 'c=blue&c=black', 'R=100&G=200'],
  ['query', 'spaceDelimited', undefined, 'c=blue', 'c=blue%20black', 'c=R%20100%20G%20200'],
  ['query', 'spaceDelimited', true, 'c=blue', 'c=blue&c=black', 'R=100&G=200'],
  ['query', 'pipeDelimited', false, 'c=blue', 'c=blue%7Cblack', 'c=R%7C100%7CG%7C200'],
  [
    'query',
    'deepObject',
    true,
    'c=blue',
    'c%5B0%5D=blue&c%5B1%5D=black',
    'c%5BR%5D=100&c%5BG%5D=200',
  ],
  ['header', undefined, undefined, 'blue', 'blue,black', 'R,100,G,200'],
  ['header', 'simple', true, 'blue', 'blue,black', 'R=100,G=200'],
  ['cookie', 'form', false, 'c=blue', 'c=blue,black', 'c=R,100,G,200'],
  ['cookie', undefined, undefined, 'c=blue', 'c=blue; c=black', 'R=100; G=200'],
].map(([place, style, explode, ...expected], index) => ({
  place,
  style,
  explode,
  expected,
  index,
}));

const places = {
  path: { group: 'path', read: ({ url }) => url.split('/')[2] },
  query: { group: 'query', read: ({ url }) => url.split('?')[1] },
  header: { group: 'headers', read: ({ headers }) => headers.c },
  cookie: { group: 'cookies', read: ({ headers }) => headers.cookie },
};

let client;
beforeAll(async () => {
  const paths = table.map(({ place, style, explode, index }) => [
    place === 'path' ? `/${index}/{c}` : `/${index}`,
    { get: { operationId: `op${index}`, parameters: [{ name: 'c', in: place, style, explode }] } },
  ]);
  const document = JSON.stringify({ openapi: '3.1.0', paths: Object.fromEntries(paths) });
  const project = await generateProject({ 'schema/paint.json': document });
  client = (await project.load()).createPaintClient({ url: server.url });
});

test.each(table)('$place, $style, explode: $explode', async ({ place, expected, index }) => {
  const { group, read } = places[place];
  for (const c of values) await client[`op${index}`]({ [group]: { c } });
  expect(server.requests.map(read)).toEqual(expected);
});

test('a delimiter inside a value is told from one between values', async () => {
  await client.op7({ query: { c: ['a,b', 'c&d=e'] } });
  await client.op4({ path: { c: ['a;b', 'c/d'] } });
  expect(server.requests.map(({ url }) => url)).toEqual([
    '/7?c=a%2Cb,c%26d%3De',
    '/4/;c=a%3Bb,c%2Fd',
  ]);
});

test('a label cannot make a dot segment', async () => {
  await expect(client.op2({ path: { c: '.' } })).rejects.toThrow('cannot be ".."');
  expect(server.requests).toEqual([]);
});
