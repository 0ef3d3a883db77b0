import { GraphQLError } from 'graphql';
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import manifest from '../cases/graphql/future-proof/expected/apis/library/persisted-queries.json' with { type: 'json' };
import { createLibraryClient } from '../cases/graphql/future-proof/expected/index.js';
import { collect } from '../transport/loopback.js';
import { libraryServer } from './library-server.js';

/** Apollo's protocol: a text is stored under its hash, which must be right. */
function persisting(store: Map<string, string>) {
  return {
    onParams({ params, setParams }) {
      const hash = params.extensions.persistedQuery.sha256Hash;
      if (params.query)
        store.set(createHash('sha256').update(params.query).digest('hex'), params.query);
      if (!store.has(hash))
        throw new GraphQLError('PersistedQueryNotFound', { extensions: { http: { status: 404 } } });
      setParams({ ...params, query: store.get(hash) });
    },
  };
}

async function callEach(url: string) {
  const library = createLibraryClient({ url });
  expect((await library.shelf()).items).toHaveLength(2);
  expect(await library.lend({ id: '1' })).toEqual({ lend: '2030-01-01T00:00:00Z' });
  expect(await collect(library.returned())).toEqual([{ returned: { id: '1' } }]);
}

test('a server that has the manifest never gets a text', async () => {
  const store = new Map(manifest.operations.map(({ id, body }) => [id, body]));
  const { url, requests } = await libraryServer({ plugins: [persisting(store)] });
  await callEach(url);
  expect(requests.map(({ params }) => params.query)).toEqual([undefined, undefined, undefined]);
});

test("a server that lacks a hash gets the manifest's text, once", async () => {
  const { url, requests } = await libraryServer({ plugins: [persisting(new Map())] });
  await callEach(url);
  await callEach(url);
  const texts = requests.flatMap(({ params }) => params.query ?? []);
  const bodyOf = (name) => manifest.operations.find((each) => each.name === name).body;
  expect(texts).toEqual(['Shelf', 'Lend', 'Returned'].map(bodyOf));
});
