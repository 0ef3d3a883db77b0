import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createOddClient } from '../cases/openapi/names/expected/index.js';
import { createNotesClient } from '../cases/openapi/swagger/expected/index.js';
import { createShopClient } from '../cases/openapi/wire/expected/index.js';
import { useServer } from './server.js';

const server = useServer();
const shop = (options = {}) => createShopClient({ url: `${server.url}/v1/`, ...options });
const headers = { 'X-Trace': 't' };

function formData({ bytes, headers: sent }) {
  return new Response(bytes, { headers: { 'content-type': sent['content-type'] } }).formData();
}

describe('paths', () => {
  test('any value arrives whole, inside its own segment', async () => {
    const piece = fc.constantFrom(
      '/',
      '.',
      '..',
      '%2e',
      '\\',
      '?',
      '#',
      '%',
      ' ',
      '\t',
      'é',
      '{id}',
      '$&',
    );
    const ids = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(''));
    const property = fc.asyncProperty(ids, async (id) => {
      fc.pre(id !== '.' && id !== '..');
      await shop().patchItem({ path: { id } });
      expect(server.last.url.split('/').map(decodeURIComponent)).toEqual(['', 'v1', 'items', id]);
    });
    await fc.assert(property, { seed: 4, numRuns: 60 });
  });

  test.each(['..', '.', '', undefined, 2 ** 53 + 2])(
    '%j is refused, and nothing is sent',
    async (id) => {
      await expect(shop().patchItem({ path: { id } })).rejects.toThrow(
        /PATCH \/items\/\{id\} was not sent/,
      );
      expect(server.requests).toEqual([]);
    },
  );

  test("the base URL's own query is kept", async () => {
    await shop({ url: `${server.url}/v1?tenant=7` }).search({ query: { q: 'a' }, headers });
    expect(server.last.url).toBe('/v1/search?tenant=7&q=a');
  });
});

describe('parameters', () => {
  test('each has its own style', async () => {
    await shop().search({
      query: {
        tags: ['a b', 'c'],
        ids: [1, 2],
        near: 'a/b:c&d#e%20f',
        filter: { size: { min: 1 }, tags: ['x'] },
        where: { a: [1] },
      },
      headers,
      cookies: { theme: 'dark; admin=1', seen: ['a', 'b'] },
    });
    expect(server.last.url.split('?')[1].split('&')).toEqual([
      'tags=a%20b',
      'tags=c',
      'ids=1,2',
      'near=a/b:c%26d%23e%20f',
      'filter%5Bsize%5D%5Bmin%5D=1',
      'filter%5Btags%5D%5B0%5D=x',
      'where=%7B%22a%22%3A%5B1%5D%7D',
    ]);
    expect(server.last.headers).toMatchObject({
      'x-trace': 't',
      cookie: 'theme=dark%3B%20admin%3D1; seen=a,b',
    });
  });

  test('null, undefined and empty lists are left out, but an empty string is not', async () => {
    await shop().search({ query: { q: null, tags: [], ids: [], near: undefined }, headers });
    await shop().search({ query: { q: '' }, headers });
    expect(server.requests.map(({ url }) => url)).toEqual(['/v1/search', '/v1/search?q=']);
  });

  test('a header value cannot start another header', async () => {
    const call = shop().search({ headers: { 'X-Trace': 'a\r\nx-admin: 1' } });
    await expect(call).rejects.toThrow('x-trace');
    expect(server.requests).toEqual([]);
  });

  test('`search` stands in for the query', async () => {
    await shop().search({ query: { q: 'a' }, headers }, { search: '?cursor=b' });
    expect(server.last.url).toBe('/v1/search?cursor=b');
  });

  test("2.0's collection formats", async () => {
    server.json([]);
    const list = [1, 2];
    const query = { csv: list, ssv: list, tsv: list, pipes: list, multi: list };
    await createNotesClient({ url: server.url }).listNotes({ query });
    expect(server.last.url).toBe('/notes?csv=1,2&ssv=1%202&tsv=1%092&pipes=1%7C2&multi=1&multi=2');
  });

  test('names that JavaScript treats specially are names like any other', async () => {
    server.json('{"__proto__":1}');
    const result = await createOddClient({ url: server.url }).quoteProcessExit1(
      JSON.parse(
        '{"path":{"__proto__":"a","text":"b"},"query":{"__proto__":["c","d"],"constructor":["e","f"]}}',
      ),
    );
    expect(server.last.url).toBe("/it's/%60$b%60/a?__proto__=c,d&constructor=e&constructor=f");
    expect(Object.entries(result)).toEqual([['__proto__', 1]]);
  });
});

describe('bodies', () => {
  test('JSON is chosen over a form, and keeps its own media type', async () => {
    await shop().putItem({ path: { id: 1 }, body: { id: 1, name: 'é' } });
    await shop().patchItem({ path: { id: 1 }, body: { name: null } });
    await shop().patchItem({ path: { id: 1 } });
    expect(
      server.requests.map((one) => [one.method, one.headers['content-type'], one.text]),
    ).toEqual([
      ['PUT', 'application/json', '{"id":1,"name":"é"}'],
      ['PATCH', 'application/merge-patch+json', '{"name":null}'],
      ['PATCH', undefined, ''],
    ]);
  });

  test('a form follows its encoding', async () => {
    const body = {
      note: 'a&b+c',
      items: ['x', 'y'],
      sizes: ['s', 'm'],
      address: { zip: 1 },
      card: { cvc: 2 },
    };
    await shop().order({ body });
    expect(server.last.headers['content-type']).toBe('application/x-www-form-urlencoded');
    expect([...new URLSearchParams(server.last.text)]).toEqual([
      ['note', 'a&b+c'],
      ['items', 'x'],
      ['items', 'y'],
      ['sizes', 's|m'],
      ['address', '{"zip":1}'],
      ['card[cvc]', '2'],
    ]);
  });

  test('multipart carries files, lists and JSON parts', async () => {
    server.json({});
    const photo = new File([new Uint8Array([0, 255])], 'a"\r\n.jpg', { type: 'image/jpeg' });
    const cover = new Uint8Array([9, 1, 2, 9]).subarray(1, 3);
    const body = { title: 'Été', tags: ['a', 'b'], place: { x: 1 }, cover, photos: [photo, photo] };
    await shop().addPhotos({ body });
    const form = await formData(server.last);
    expect([form.get('title'), form.getAll('tags'), form.get('place')]).toEqual([
      'Été',
      ['a', 'b'],
      '{"x":1}',
    ]);
    expect(server.last.text).toContain('name="place"\r\nContent-Type: application/json\r\n');
    const files = [form.get('cover'), ...form.getAll('photos')].map(async (file) => [
      file.name,
      file.type,
      [...new Uint8Array(await file.arrayBuffer())],
    ]);
    const sentPhoto = [photo.name, 'image/jpeg', [0, 255]];
    expect(await Promise.all(files)).toEqual([['blob', 'image/png', [1, 2]], sentPhoto, sentPhoto]);
  });

  test('bytes and text go as they are', async () => {
    await shop().putPhoto({ body: new Blob([new Uint8Array([0, 200])], { type: 'image/webp' }) });
    await shop().putPhoto({ body: new Uint8Array([7]).buffer });
    server.answer(200, 'text/plain', '');
    await shop().echoNote({ body: '"hi"' });
    expect(server.requests.map((one) => [one.headers['content-type'], [...one.bytes]])).toEqual([
      ['image/webp', [0, 200]],
      ['application/octet-stream', [7]],
      ['text/plain', [34, 104, 105, 34]],
    ]);
  });

  test("2.0's body and formData parameters", async () => {
    const notes = createNotesClient({ url: server.url });
    server.json({ id: 1, title: 'a' });
    await notes.addNote({ body: { title: 'a' } });
    await notes.renameNote({ path: { id: 1 }, body: { title: 'b c' } });
    expect(server.requests.map(({ text }) => text)).toEqual(['{"title":"a"}', 'title=b%20c']);
    server.answer(200, 'application/octet-stream', 'stored');
    const stored = await notes.attach({ path: { id: 1 }, body: { file: new Blob(['sent']) } });
    expect(await (await formData(server.last)).get('file').text()).toBe('sent');
    expect(await stored.text()).toBe('stored');
  });
});

describe('security', () => {
  const auth = {
    getToken: () => 'jwt',
    basic: { username: 'zoë', password: 'pw' },
    apiKeys: { headerKey: 'h', queryKey: async () => 'q&', cookieKey: 'c' },
  };
  const sent = () =>
    server.requests.map(({ url, headers: all }) =>
      [url, all.authorization, all['x-key'], all.cookie].filter(Boolean),
    );

  test('each operation sends what it asks for, and no more', async () => {
    const client = shop({ auth });
    for (const method of ['order', 'open', 'byPassword', 'byKeys']) await client[method]();
    expect(sent()).toEqual([
      ['/v1/orders', 'Bearer jwt'],
      ['/v1/public'],
      ['/v1/basic', `Basic ${Buffer.from('zoë:pw').toString('base64')}`],
      ['/v1/keys?key=q%26', 'h'],
    ]);
  });

  test('the first set of schemes that is given in full is used', async () => {
    await shop({ auth: { apiKeys: { headerKey: 'h', cookieKey: 'c' } } }).byKeys();
    expect(sent()).toEqual([['/v1/keys', 'session=c']]);
  });

  test("2.0's key in the Authorization header takes the bearer token", async () => {
    server.json([]);
    for (const given of [{ getToken: () => 'jwt' }, { apiKeys: { jwt: 'Token 1' } }]) {
      await createNotesClient({ url: server.url, auth: given }).listNotes();
    }
    expect(sent()).toEqual([
      ['/notes', 'Bearer jwt'],
      ['/notes', 'Token 1'],
    ]);
  });

  test('a document that says nothing of security sends the token', async () => {
    await createOddClient({ url: server.url, auth }).getRoot();
    expect(sent()).toEqual([['/', 'Bearer jwt']]);
  });

  test('after a refresh, an upload is replayed whole', async () => {
    server.respond = (response, { headers: all }) =>
      response.writeHead(all.authorization === 'Bearer new' ? 200 : 401).end('{}');
    const client = shop({ auth: { getToken: () => 'old', refreshToken: () => 'new' } });
    await client.addPhotos({ body: { cover: new Blob(['bytes']) } });
    expect(server.requests).toHaveLength(2);
    expect(await (await formData(server.last)).get('cover').text()).toBe('bytes');
  });
});

test('PUT is retried, and POST is not', async () => {
  server.respond = (response) => response.writeHead(503, { 'retry-after': '0' }).end();
  const client = shop({ retries: 1 });
  await expect(client.putItem({ path: { id: 1 }, body: { id: 1 } })).rejects.toThrow('503');
  await expect(client.order()).rejects.toThrow('503');
  expect(server.requests.map(({ method }) => method)).toEqual(['PUT', 'PUT', 'POST']);
});
