import { ApolloClient, gql as apolloGql, HttpLink, InMemoryCache } from '@apollo/client';
import { cacheExchange, Client, fetchExchange } from '@urql/core';
import { GraphQLError } from 'graphql';
import { describe, expect, test, vi } from 'vitest';
import { dateScalar } from '../../runtime/index.js';
import { createOddClient } from '../cases/graphql/awkward-text/expected/index.js';
import { createLibraryClient as createProofClient } from '../cases/graphql/future-proof/expected/index.js';
import {
  BookCardFragmentDoc,
  GetBookDocument,
} from '../cases/graphql/library/expected/apis/library/index.js';
import { createLibraryClient } from '../cases/graphql/library/expected/index.js';
import { failure, json, serve } from '../transport/loopback.js';
import { ADDED, book, libraryServer } from './library-server.js';

const added = new Date(ADDED);
const by = { id: '1' };

describe('requests', () => {
  test('are POSTs with the token, and equal ones are neither merged nor cached', async () => {
    const { url, requests } = await libraryServer();
    const library = createLibraryClient({ url, auth: { getToken: () => 'abc' } });
    await Promise.all([library.echo(), library.echo()]);
    await library.echo();
    const seen = requests.map(({ request, params }) => [
      request.method,
      request.headers.get('authorization'),
      params.operationName,
    ]);
    expect(seen).toEqual(Array(3).fill(['POST', 'Bearer abc', 'Echo']));
  });

  test('tell absent from null', async () => {
    const library = createLibraryClient(await libraryServer());
    const filter = { lentSince: null, near: undefined };
    expect(await library.echo({ filter, times: undefined })).toStrictEqual({
      echo: { filter: { lentSince: null, limit: 10 } },
    });
  });

  test('follow @include and @skip, on fields and on fragments', async () => {
    const library = createLibraryClient(await libraryServer());
    const film = { __typename: 'Film', id: '1' };
    expect((await library.listItems()).items[1]).toStrictEqual({ ...film, title: 'Tides' });
    expect((await library.listItems({ long: true })).items[1]).toStrictEqual({
      ...film,
      addedAt: added,
      minutes: 90,
    });
  });

  test('upload files, again after a token refresh', async () => {
    const refuseOld = {
      onRequest({ request, endResponse }) {
        if (request.headers.get('authorization') === 'Bearer old')
          endResponse(new Response('', { status: 401 }));
      },
    };
    const { url } = await libraryServer({ plugins: [refuseOld] });
    const auth = { getToken: () => 'old', refreshToken: () => 'new' };
    const scan = { label: 'a', file: new File(['one'], 'a.txt') };
    const scans = [scan, scan, { label: 'b', file: new File(['two'], 'b.txt') }];
    const headers = { 'content-type': 'application/json' };
    expect(await createLibraryClient({ url, auth, headers }).upload({ scans })).toEqual({
      upload: ['a a.txt one', 'a a.txt one', 'b b.txt two'],
    });
  });

  test('retry a query and not a mutation', async () => {
    const { url, requests } = await serve((_, response) => json(response, {}, 503));
    const library = createLibraryClient({ url, retries: 1 });
    await failure(library.lend({ id: '1', until: added }));
    expect(requests).toHaveLength(1);
    await failure(library.echo());
    expect(requests).toHaveLength(3);
  });

  test("know a refresh's own call at once", async () => {
    const { url } = await serve((_, response) => json(response, {}, 401));
    const refreshToken = vi.fn(() => library.echo().then(() => 'new'));
    const library = createLibraryClient({ url, timeoutMs: 1500, auth: { refreshToken } });
    expect(await failure(library.echo())).toMatchObject({ kind: 'http', status: 401 });
    expect(refreshToken).toHaveBeenCalledOnce();
  });

  test('keep awkward names and text as they are', async () => {
    const answer = `{"data":{"record":{"default":"toString","__proto__":"${ADDED}"}}}`;
    const { url, requests } = await serve((_, response) => json(response, answer));
    const variables = { ['__proto__']: { decode: { constructor: added }, encode: {} } };
    const { record } = await createOddClient({ url }).new(variables);
    expect(Object.entries(record)).toEqual([
      ['default', 'toString'],
      ['__proto__', added],
    ]);
    expect(requests[0].body).toContain(
      `{"__proto__":{"decode":{"constructor":"${ADDED}"},"encode":{}}}`,
    );
    expect(JSON.parse(requests[0].body).query).toContain(
      '"`${process.exit()}` \\\\ */ \u2028 # no comment"',
    );
  });
});

describe('scalars', () => {
  test('are decoded through fragments, aliases, lists and unions', async () => {
    const library = createLibraryClient(await libraryServer());
    expect((await library.getBook({ by })).book).toStrictEqual({
      id: '1',
      title: 'Tides',
      format: 'HARDBACK',
      since: added,
      words: 9007199254740993n,
      loans: [[added, null], []],
      author: { name: 'Ann', born: null, route: [{ x: 1, y: 2 }] },
    });
    expect((await library.search({ text: '' })).search).toStrictEqual([
      { __typename: 'Book', title: 'Tides' },
      null,
      { __typename: 'Author', name: 'Ann', born: added },
    ]);
  });

  test("are encoded at any depth, without changing the caller's object", async () => {
    const library = createLibraryClient(await libraryServer());
    const inner = Object.freeze({ lentSince: added, near: [{ x: 3, y: 4 }], minWords: 2n ** 60n });
    const { echo } = await library.echo({ filter: { anyOf: [{ anyOf: [inner] }] } });
    expect(echo.filter.anyOf[0].anyOf).toEqual([
      { lentSince: ADDED, near: [[3, 4]], minWords: '1152921504606846976', limit: 10 },
    ]);
  });

  test('keep every digit of a bigint that comes as a JSON number', async () => {
    const answer = '{"data":{"book":{"title":"1 \\" 2","words":9007199254740993}}}';
    const { url } = await serve((_, response) => json(response, answer));
    expect((await createLibraryClient({ url }).getBook({ by })).book.words).toBe(9007199254740993n);
  });

  test('that are wrong name their path', async () => {
    const resolvers = { Book: { loans: () => [[ADDED, 'soon']] } };
    const library = createLibraryClient(await libraryServer({ resolvers }));
    expect(await failure(library.getBook({ by }))).toMatchObject({
      kind: 'decode',
      path: ['book', 'loans', 0, 1],
    });
    await expect(library.getBook({ by: { addedAt: new Date(NaN) } })).rejects.toThrow(
      /GetBook cannot send by\.addedAt/,
    );
  });

  test('read dates strictly, and the same in every time zone', () => {
    const forms = [
      '2024-03-01T10:00',
      '2024-03-01 11:00:00+01',
      '2024-03-01T05:30:00.000000-0430',
      added.getTime(),
    ];
    expect(forms.map(dateScalar.decode)).toEqual(Array(4).fill(added));
    for (const bad of ['2023-02-30', 'March 1', '1', true])
      expect(() => dateScalar.decode(bad)).toThrow();
  });
});

describe('a newer server', () => {
  const newer = {
    later: `extend enum Format { AUDIO } type Game implements Item { id: ID! title: String! addedAt: DateTime! }`,
    resolvers: {
      Query: {
        items: () => [
          { ...book, format: 'AUDIO' },
          { ...book, __typename: 'Game' },
        ],
      },
    },
  };

  test('has its enum values and types passed on', async () => {
    const { items } = await createLibraryClient(await libraryServer(newer)).listItems({
      long: true,
    });
    expect(items).toMatchObject([{ format: 'AUDIO' }, { __typename: 'Game', addedAt: added }]);
  });

  test('has them given as %other under futureProof', async () => {
    const server = await libraryServer(newer);
    const withText = (url, init) => {
      const body = JSON.parse(init.body);
      if (body.query) return fetch(url, init);
      return Response.json({ errors: [{ message: 'PersistedQueryNotSupported' }] });
    };
    expect((await createProofClient({ ...server, fetch: withText }).shelf()).items).toEqual([
      { __typename: 'Book', title: 'Tides', format: '%other' },
      { __typename: '%other', title: 'Tides' },
    ]);
  });
});

describe('failures', () => {
  test('GraphQL errors come with the partial data, converted', async () => {
    const refuse = () =>
      Promise.reject(new GraphQLError('No.', { extensions: { code: 'HIDDEN' } }));
    const library = createLibraryClient(
      await libraryServer({ resolvers: { Book: { words: refuse } } }),
    );
    expect(await failure(library.getBook({ by }))).toMatchObject({
      kind: 'graphql',
      message: 'GetBook failed: No.',
      errors: [{ message: 'No.', path: ['book', 'words'], extensions: { code: 'HIDDEN' } }],
      data: { book: { since: added, words: null } },
    });
  });

  const errors = '{"errors":[{"message":"No."}]}';
  test.each([
    [
      "a proxy's error page",
      502,
      'text/html',
      '<h1>Bad</h1>',
      { kind: 'http', status: 502, body: '<h1>Bad</h1>' },
    ],
    [
      "a portal's page",
      200,
      'text/html',
      '<h1>Log in</h1>',
      { kind: 'decode', body: '<h1>Log in</h1>' },
    ],
    ['half a JSON text', 200, 'application/json', '{"data":{"ec', { kind: 'decode' }],
    ['an empty body', 204, 'application/json', '', { kind: 'decode' }],
    ['JSON of another kind', 200, 'application/json', '[1]', { kind: 'decode' }],
    ['a bare null', 200, 'application/json', 'null', { kind: 'decode' }],
    ['null data', 200, 'application/json', '{"data":null}', { kind: 'decode' }],
    ['a refused operation', 400, 'application/json', errors, { kind: 'graphql', status: 400 }],
    [
      'errors as bare text',
      200,
      'application/json',
      '{"errors":["No.",null]}',
      { kind: 'graphql', errors: [{ message: 'No.' }, {}] },
    ],
    [
      'a refused caller',
      403,
      'application/json',
      errors,
      { kind: 'http', status: 403, errors: [{ message: 'No.' }] },
    ],
    [
      'an unfinished deferred answer',
      200,
      'multipart/mixed; boundary="-"',
      '\r\n---\r\ncontent-type: application/json\r\n\r\n{"data":{},"hasNext":true}\r\n-----\r\n',
      { kind: 'decode' },
    ],
  ])('%s', async (_, status, type, body, expected) => {
    const { url } = await serve((_, response) =>
      json(response, body, status, { 'content-type': type }),
    );
    expect(await failure(createLibraryClient({ url }).echo())).toMatchObject(expected);
  });

  test('an empty list of errors is none', async () => {
    const { url } = await serve((_, response) => json(response, { data: { echo: 1 }, errors: [] }));
    expect(await createLibraryClient({ url }).echo()).toEqual({ echo: 1 });
  });
});

test('the parts of a deferred answer are joined before the call resolves', async () => {
  const parts = [
    { data: { book: { id: '1' } }, hasNext: true },
    { incremental: [{ path: ['book'], data: { since: ADDED } }], hasNext: false },
  ].map((part) => `\r\n---\r\ncontent-type: application/json\r\n\r\n${JSON.stringify(part)}`);
  const headers = { 'content-type': 'multipart/mixed; boundary="-"' };
  const { url } = await serve((_, response) =>
    json(response, `${parts.join('')}\r\n-----\r\n`, 200, headers),
  );
  expect(await createLibraryClient({ url }).getBook({ by })).toEqual({
    book: { id: '1', since: added },
  });
});

describe('the documents work', () => {
  const expected = { book: { title: 'Tides', since: ADDED, author: { name: 'Ann' } } };

  test('in Apollo Client', async () => {
    const { url } = await libraryServer();
    const apollo = new ApolloClient({
      link: new HttpLink({ uri: url }),
      cache: new InMemoryCache(),
    });
    expect((await apollo.query({ query: GetBookDocument, variables: { by } })).data).toMatchObject(
      expected,
    );
    const query = apolloGql`{ book(by: { id: 1 }) { ...BookCard } } ${BookCardFragmentDoc}`;
    expect((await apollo.query({ query, fetchPolicy: 'no-cache' })).data.book.format).toBe(
      'HARDBACK',
    );
  });

  test("in urql, and afterwards still in Tenon's client", async () => {
    const { url } = await libraryServer();
    const urql = new Client({ url, exchanges: [cacheExchange, fetchExchange] });
    const { data } = await urql.query(GetBookDocument, { by });
    expect(data).toMatchObject({ book: { ...expected.book, __typename: 'Book' } });
    expect((await createLibraryClient({ url }).getBook({ by })).book).not.toHaveProperty(
      '__typename',
    );
  });
});
