import { describe, expect, test } from 'vitest';
import { answering, clientFor, objectOf } from './client-for.js';
import { ref } from './load.js';
import { failure, useServer } from './server.js';

const server = useServer();
const PNG = Buffer.from([0x89, 0x50, 0xff, 0xfe, 0]);
const JSON_TYPE = 'application/json';
const string = { type: 'string' };
const bytes = { type: 'string', format: 'byte' };
const plain = async (value) =>
  value instanceof Blob ? Buffer.from(await value.arrayBuffer()) : value;

describe('an answer is read by the media type that it came with', () => {
  const undescribed = { responses: { 201: {} } };
  const swashbuckle = {
    responses: {
      200: { content: { 'text/plain': { schema: string }, [JSON_TYPE]: { schema: string } } },
    },
  };
  const mixed = {
    responses: { ...answering(JSON_TYPE, { schema: objectOf({ id: string }) }).responses, 202: {} },
  };

  test.each([
    [
      'undescribed JSON',
      undescribed,
      201,
      JSON_TYPE,
      '{"id":9007199254740993,"big":1e21}',
      { id: 9007199254740993n, big: 1e21 },
    ],
    ['undescribed text', undescribed, 201, 'text/html; charset=utf-8', 'Hello', 'Hello'],
    ['undescribed bytes', undescribed, 201, 'image/png', PNG, PNG],
    ['Latin-1 with no charset', answering('text/csv', {}), 200, 'text/csv', Buffer.of(0xe9), 'é'],
    ['no body after all', undescribed, 201, JSON_TYPE, '', undefined],
    ['a 200 where only 204 is declared', {}, 200, JSON_TYPE, '[1]', [1]],
    [
      'an undescribed status beside a described one',
      mixed,
      202,
      JSON_TYPE,
      '{"id":"a"}',
      { id: 'a' },
    ],
    ['an empty object there', mixed, 202, JSON_TYPE, '{}', undefined],
    ['plain text beside JSON', swashbuckle, 200, 'text/plain', '"12"', '"12"'],
    ['JSON beside plain text', swashbuckle, 200, JSON_TYPE, '"12"', '12'],
    [
      'a string without its quotes',
      answering(JSON_TYPE, { schema: string }),
      200,
      JSON_TYPE,
      '12',
      '12',
    ],
    [
      'a quoted string under a wildcard',
      answering('*/*', { schema: string }),
      200,
      JSON_TYPE,
      '"RED"',
      'RED',
    ],
    [
      'bytes for a string under a wildcard',
      answering('*/*', { schema: string }),
      200,
      'image/png',
      PNG,
      PNG,
    ],
    [
      'bytes for an object under a wildcard',
      answering('*/*', { schema: { type: 'object' } }),
      200,
      'image/png',
      PNG,
      PNG,
    ],
    [
      '`format: byte`',
      answering('*/*', { schema: bytes }),
      200,
      'image/png',
      PNG,
      PNG.toString('base64'),
    ],
    [
      'a list of `byte`',
      answering('*/*', { schema: { items: bytes } }),
      200,
      'image/png',
      PNG,
      [PNG.toString('base64')],
    ],
    [
      'bytes for JSON with no schema',
      answering(JSON_TYPE, { schema: {} }),
      200,
      'image/png',
      PNG,
      PNG,
    ],
    [
      'text for JSON with no schema',
      answering(JSON_TYPE, { schema: {} }),
      200,
      'text/csv',
      'a,b',
      'a,b',
    ],
  ])('%s', async (_, operation, status, type, body, expected) => {
    const { call } = await clientFor(server, operation);
    server.answer(status, type, body);
    expect(await plain(await call())).toEqual(expected);
  });

  test.each([[string], [{}]])('a page or nothing never passes for JSON of %j', async (schema) => {
    const { call } = await clientFor(server, answering(JSON_TYPE, { schema }), { verb: 'post' });
    for (const [type, body] of [
      [JSON_TYPE, ''],
      ['text/html', '<html>Log in'],
      ['text/plain', '<html>Log in'],
    ]) {
      server.answer(200, type, body);
      const { kind, path } = await failure(call());
      expect([kind, path]).toEqual(['decode', undefined]);
    }
  });

  test('bytes where text is declared are kept in the error', async () => {
    const { call } = await clientFor(server, answering('text/plain', { schema: string }));
    server.answer(200, 'image/png', PNG);
    expect(await plain((await failure(call())).body)).toEqual(PNG);
  });

  test('only a result that may have a body is widened', async () => {
    expect((await clientFor(server, undescribed)).types).toContain('CallResult = unknown;');
    expect((await clientFor(server, {})).types).toContain('CallResult = undefined;');
  });

  test('a 204 that `Prefer` can turn into a body is typed as one', async () => {
    const parameters = [{ in: 'header', name: 'Prefer', schema: string }];
    const { call, types } = await clientFor(server, { parameters }, { verb: 'patch' });
    expect(types).toContain('CallResult = unknown;');
    server.json('[{"id":1}]');
    expect(await call({ headers: { Prefer: 'return=representation' } })).toEqual([{ id: 1 }]);
  });

  test('a list that extends an object is a list', async () => {
    const schemas = {
      Shelf: { type: 'object' },
      Books: { type: 'array', items: string, allOf: [ref('Shelf'), objectOf({ size: string })] },
    };
    const operation = answering(JSON_TYPE, { schema: ref('Books') });
    expect((await clientFor(server, operation, { schemas })).types).toContain('Books = string[];');
  });

  test.each([
    ['no content', { responses: { 200: {} } }],
    ['an empty schema', answering(JSON_TYPE, { schema: {} })],
  ])('with %s, mislabelled bytes and the body of an error come whole', async (_, operation) => {
    const { call } = await clientFor(server, operation);
    for (const type of [JSON_TYPE, 'text/plain; charset=utf-8', undefined]) {
      server.answer(200, type, PNG);
      expect(await plain(await call())).toEqual(PNG);
    }
    server.answer(204);
    expect(await call()).toBeUndefined();
    server.json('{"id":9007199254740993}', 409);
    expect((await failure(call())).body).toEqual({ id: 9007199254740993n });
    server.answer(404, undefined, Buffer.from('<html>Non trouvé</html>', 'latin1'));
    expect((await failure(call())).body).toContain('<html>');
    server.answer(409, 'application/x-protobuf', PNG);
    expect(await plain((await failure(call())).body)).toEqual(PNG);
  });

  test("PostgREST's `bigint` is an int64", async () => {
    const operation = answering(JSON_TYPE, { schema: { type: 'integer', format: 'bigint' } });
    const { call } = await clientFor(server, operation, { config: { int64: 'bigint' } });
    server.json('9007199254740993');
    expect(await call()).toBe(9007199254740993n);
  });

  test('an int64 with no type is an integer', async () => {
    const operation = answering(JSON_TYPE, { schema: objectOf({ id: { format: 'int64' } }) });
    server.json('{"id":9007199254740993}');
    expect(await failure((await clientFor(server, operation)).call())).toMatchObject({
      path: ['id'],
    });
    const { call } = await clientFor(server, operation, { config: { int64: 'bigint' } });
    expect(await call()).toEqual({ id: 9007199254740993n });
  });
});

describe('a body is sent in the media type that fits it', () => {
  const file = { type: 'string', format: 'binary' };
  const taking = (schemas) => ({
    requestBody: {
      content: Object.fromEntries(
        Object.entries(schemas).map(([type, schema]) => [type, { schema }]),
      ),
    },
  });
  const sent = async (call, body) => {
    await call({ body });
    return [server.last.headers['content-type'].replace(/;.*/, ''), server.last.text];
  };

  test('JSON without a file, and multipart with one', async () => {
    const schemas = {
      Baker: {
        properties: { photo: file, team: { type: ['integer', 'null'] }, tags: { items: string } },
      },
    };
    const operation = taking({ [JSON_TYPE]: ref('Baker'), 'multipart/form-data': ref('Baker') });
    const { call, types } = await clientFor(server, operation, { verb: 'patch', schemas });
    expect(await sent(call, { team: null, tags: [] })).toEqual([
      JSON_TYPE,
      '{"team":null,"tags":[]}',
    ]);
    expect(await sent(call, { team: null, photo: new Blob(['x']) })).toEqual([
      'multipart/form-data',
      expect.stringContaining('name="team"\r\n\r\n\r\n'),
    ]);
    expect(types).toContain('interface Baker { photo?: Upload;');
  });

  test.each(['multipart/form-data', 'application/x-www-form-urlencoded'])(
    'a PATCH as %s loses no null and no empty list',
    async (type) => {
      const properties = { team: { type: ['integer', 'null'] }, tags: { items: string } };
      const operation = taking({ [type]: { properties } });
      const { call } = await clientFor(server, operation, { verb: 'patch' });
      expect((await sent(call, { team: null }))[1]).toMatch(/^team=$|name="team"\r\n\r\n\r\n/);
      const before = server.last;
      await expect(call({ body: { team: 1, tags: [] } })).rejects.toThrow(
        '`body.tags` is an empty list, which a form cannot carry',
      );
      expect(server.last).toBe(before);
      const create = await clientFor(server, operation, { verb: 'post' });
      expect((await sent(create.call, { team: 1, tags: [] }))[1]).not.toContain('tags');
    },
  );

  test('nothing is lost inside a field of a form', async () => {
    const inner = {
      properties: { file, note: { type: ['string', 'null'] }, tags: { items: string } },
    };
    const media = {
      schema: { properties: { deep: inner, plain: inner, json: { type: ['object', 'null'] } } },
      encoding: { deep: { style: 'deepObject' }, json: { contentType: JSON_TYPE } },
    };
    const operation = { requestBody: { content: { 'multipart/form-data': media } } };
    const { call } = await clientFor(server, operation, { verb: 'patch' });
    const photo = new File(['picture'], 'me.png');
    const [, text] = await sent(call, { deep: { file: photo, note: null }, json: null });
    expect(text).toMatch(/name="deep\[file]"; filename="me.png".*picture/s);
    expect(text).toMatch(/name="deep\[note]"\r\n\r\n\r\n.*name="json".*\r\nnull\r\n/s);
    await expect(call({ body: { deep: { tags: [] } } })).rejects.toThrow('`body.deep[tags]` is an');
    await expect(call({ body: { plain: { file: photo } } })).rejects.toThrow('a file inside it');
  });

  test('an empty list whose part is JSON is sent', async () => {
    const media = {
      schema: { properties: { file, tags: { items: string } } },
      encoding: { tags: { contentType: JSON_TYPE } },
    };
    const operation = { requestBody: { content: { 'multipart/form-data': media } } };
    const { call } = await clientFor(server, operation, { verb: 'patch' });
    expect((await sent(call, { file: new Blob(['x']), tags: [] }))[1]).toContain('\r\n\r\n[]\r\n');
  });

  test('bodies with schemas of their own', async () => {
    const operation = taking({
      'multipart/form-data': { properties: { file, note: string } },
      [JSON_TYPE]: objectOf({ url: string }),
      'application/json-patch+json': { items: objectOf({ op: string }) },
      'text/csv': string,
      'image/*': file,
    });
    const { call, types } = await clientFor(server, operation, { verb: 'post' });
    expect(await sent(call, { url: 'u' })).toEqual([JSON_TYPE, '{"url":"u"}']);
    expect((await sent(call, { note: 'n' }))[0]).toBe('multipart/form-data');
    expect(await sent(call, [{ op: 'o' }])).toEqual([
      'application/json-patch+json',
      '[{"op":"o"}]',
    ]);
    expect(await sent(call, 'a,b')).toEqual(['text/csv', 'a,b']);
    expect(await sent(call, new Blob(['x'], { type: 'image/png' }))).toEqual(['image/png', 'x']);
    expect(types).toContain('CallArguments | CallOtherArguments');
  });

  test('JSON Lines, as text or as a list', async () => {
    const type = 'application/x-ndjson';
    const { call } = await clientFor(server, taking({ [type]: objectOf({ id: string }) }), {
      verb: 'post',
    });
    expect(await sent(call, '{}\n')).toEqual([type, '{}\n']);
    expect(await sent(call, [{ id: 'a' }, { id: 'b' }])).toEqual([
      type,
      '{"id":"a"}\n{"id":"b"}\n',
    ]);
  });
});

describe("the client's own Accept", () => {
  const headers = { Accept: 'application/vnd.shop.v2+json' };
  test.each([
    [JSON_TYPE, headers.Accept],
    ['text/csv', 'text/csv'],
  ])('for %s', async (type, accept) => {
    const { call } = await clientFor(server, answering(type, {}), { headers });
    server.answer(200, type, '1');
    await call();
    expect(server.last.headers.accept).toBe(accept);
  });
});
