import { once } from 'node:events';
import { createServer } from 'node:http';
import { openSqlite } from 'tenon-codegen/node';
import fc from 'fast-check';
import {
  afterAll,
  afterEach,
  beforeAll,
  beforeEach,
  expect,
  onTestFinished,
  test,
  vi,
} from 'vitest';
import { utf8Decoder } from '../../runtime/values/text.js';
import { generateProject } from '../support/project.js';

const { Blob: RealBlob, TextDecoder: RealDecoder, fetch: realFetch } = globalThis;

// These have only what React Native 0.86's own sources give them.
class NativeBlob {
  constructor(parts = [], { type = '' } = {}) {
    if (parts.some((part) => ArrayBuffer.isView(part) || part instanceof ArrayBuffer))
      throw new Error("Creating blobs from 'ArrayBuffer' and 'ArrayBufferView' are not supported");
    this.data = new RealBlob(
      parts.map((part) => (part instanceof NativeBlob ? part.data : String(part))),
    );
    Object.assign(this, { type, size: this.data.size });
  }
  close() {
    this.data = null;
  }
}
class NativeFileReader {
  async readAsArrayBuffer({ data }) {
    this.result = await data.arrayBuffer();
    this.onload();
  }
}
class NativeAbortController {
  signal = Object.assign(new EventTarget(), { aborted: false });
  abort() {
    this.signal.aborted = true;
    this.signal.dispatchEvent(new Event('abort'));
  }
}

/** As expo-file-system's: it implements Blob, and extends something else. */
class DeviceFile {
  name = 'photo.png';
  type = 'image/png';
  size = 6;
  isDeleted = false;
  toJSON = () => ({ uri: 'file:///photo.png' });
  async arrayBuffer() {
    if (this.isDeleted) throw new Error('No such file.');
    return new TextEncoder().encode('pixels').buffer;
  }
}

const binary = { type: 'string', format: 'binary' };
const form = {
  'multipart/form-data': { schema: { type: 'object', properties: { file: binary } } },
};
const photo = {
  get: {
    operationId: 'getPhoto',
    responses: { 200: { description: '', content: { 'image/png': { schema: binary } } } },
  },
  post: {
    operationId: 'addPhoto',
    requestBody: { content: form },
    responses: { 204: { description: '' } },
  },
};
const files = {
  'shop.json': JSON.stringify({
    openapi: '3.0.3',
    info: { title: '', version: '1' },
    paths: { '/@me/photo': photo },
  }),
  'forum.graphql':
    'scalar Upload type Query { name: String! } type Mutation { attach(files: [Upload!]!): Int! }',
  'queries/all.graphql':
    'query Name { name } mutation Attach($files: [Upload!]!) { attach(files: $files) }',
};
const config = {
  apis: {
    shop: { openapi: 'shop.json' },
    forum: { graphql: 'forum.graphql', scalars: { Upload: 'Blob' } },
  },
  repositories: { photos: { add: { remote: 'shop.addPhoto', offline: true }, name: 'forum.Name' } },
};

const bodies = [];
const server = createServer(async (request, response) => {
  bodies.push(Buffer.concat(await request.toArray()).toString());
  if (request.url === '/graphql') response.end('{"data":{"name":"Crème 🍰","attach":1}}');
  else if (request.method === 'GET')
    response.writeHead(200, { 'content-type': 'image/png' }).end('pixels');
  else response.writeHead(204).end();
});

let generated, url, isOnline;
beforeAll(async () => {
  generated = await (await generateProject(files, config)).load();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url = `http://127.0.0.1:${server.address().port}`;
  // Node's fetch must load before its globals are replaced.
  await (await fetch(url)).text();
});
afterAll(() => server.close());
afterEach(() => vi.unstubAllGlobals());
beforeEach(() => {
  [bodies.length, isOnline] = [0, true];
  const globals = {
    Blob: NativeBlob,
    File: class extends NativeBlob {},
    FileReader: NativeFileReader,
    FormData: class {
      append = vi.fn();
    },
    AbortController: NativeAbortController,
    TextDecoder: undefined,
    crypto: undefined,
    async fetch(to, { method, headers, body }) {
      if (!isOnline) throw new TypeError('Network request failed');
      const response = await realFetch(to, { method, headers, body });
      const { ok, status } = response;
      return { ok, status, headers: response.headers, arrayBuffer: () => response.arrayBuffer() };
    },
  };
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);
});

async function openApp() {
  const apis = { shop: { url }, forum: { url: `${url}/graphql` } };
  const app = await generated.createApp({ driver: await openSqlite(':memory:'), apis });
  onTestFinished(() => app.close());
  return app;
}

test('a read is fetched, decoded and cached', async () => {
  const read = (await openApp()).repositories.photos.name();
  expect((await read.get()).data).toMatchObject({ name: 'Crème 🍰' });
  isOnline = false;
  expect(await read.get()).toMatchObject({ data: { name: 'Crème 🍰' }, fromCache: true });
});

test.each([
  ["a device's file", () => new DeviceFile()],
  ["React Native's Blob", () => new NativeBlob(['pixels'])],
  ['bytes', () => new TextEncoder().encode('.pixels').subarray(1)],
  ['an ArrayBuffer', () => new TextEncoder().encode('pixels').buffer],
])('%s is uploaded, at once or from the outbox', async (_name, make) => {
  const app = await openApp();
  await app.apis.shop.addPhoto({ body: { file: make() } });
  isOnline = false;
  const file = make();
  const { settled } = await app.repositories.photos.add({ body: { file } });
  [file.isDeleted, isOnline] = [true, true];
  await app.outbox.flush();
  await settled;
  expect(bodies).toEqual(
    [1, 2].map(() => expect.stringMatching(/filename=[^]*\r\n\r\npixels\r\n--/)),
  );
});

test("GraphQL uploads a device's file, in the same bytes under one key", async () => {
  const { forum } = (await openApp()).apis;
  for (const idempotencyKey of [undefined, 'key', 'key'])
    await forum.attach({ files: [new DeviceFile()] }, { idempotencyKey });
  expect(bodies[0]).toMatch(
    /\{"0":\["variables.files.0"\]\}[^]*filename="photo.png"[^]*\r\n\r\npixels\r\n/,
  );
  expect(bodies[1]).toBe(bodies[2]);
});

test('a reference to a file is refused, and so is a file that cannot be read', async () => {
  const { shop, forum } = (await openApp()).apis;
  const file = { uri: 'file:///photo.png', name: 'photo.png', type: 'image/png' };
  await expect(shop.addPhoto({ body: { file } })).rejects.toThrow('is not a file');
  await expect(forum.attach({ files: [file] })).rejects.toThrow('is not a file');
  const deleted = Object.assign(new DeviceFile(), { isDeleted: true });
  await expect(shop.addPhoto({ body: { file: deleted } })).rejects.toThrow('No such file.');
  expect(bodies).toEqual([]);
});

test('a download can be read and sliced', async () => {
  const blob = await (await openApp()).apis.shop.getPhoto();
  expect([blob.type, blob.size, await blob.text()]).toEqual(['image/png', 6, 'pixels']);
  expect(await blob.slice(1, -2).text()).toBe('ixe');
});

test('without TextDecoder, text is decoded alike wherever its chunks end', () => {
  const property = fc.property(fc.string({ unit: 'binary' }), fc.nat(), (text, at) => {
    const bytes = new TextEncoder().encode(`\ufeff${text}`);
    const [decode, cut] = [utf8Decoder(), at % bytes.length];
    expect(decode(bytes.subarray(0, cut)) + decode(bytes.subarray(cut), true)).toBe(
      new RealDecoder().decode(bytes),
    );
  });
  fc.assert(property, { seed: 1 });
});
