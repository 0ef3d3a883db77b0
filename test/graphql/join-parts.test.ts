import { describe, expect, test } from 'vitest';
import { joinParts } from '../../runtime/graphql/join-parts.js';
import { limitsOf } from '../../runtime/transport/limits.js';

const reply = (type, text) => ({
  operation: 'Q',
  headers: new Headers({ 'content-type': type }),
  bytes: new TextEncoder().encode(text),
  limits: limitsOf({}, 'Q', new Response()),
});

const multipart = (texts) =>
  reply(
    'multipart/mixed; boundary=graphql',
    `${texts.map((text) => `--graphql\r\ncontent-type: application/json\r\n\r\n${text}\r\n`).join('')}--graphql--\r\n`,
  );
const events = (texts) =>
  reply('text/event-stream', texts.map((text) => `event: next\ndata: ${text}\n\n`).join(''));

describe.each(Object.entries({ multipart, events }))('%s', (_, wrap) => {
  const join = (...parts) => joinParts(wrap(parts.map((part) => JSON.stringify(part))));
  const first = { data: { a: { b: { x: 1 }, list: [1] } }, hasNext: true };
  const pending = [
    { id: '0', path: ['a'] },
    { id: '1', path: ['a', 'list'] },
  ];
  const whole = { data: { a: { b: { x: 1, y: 2 }, list: [1, 2, 3] } }, errors: [] };

  test('parts placed by path are joined, past a heartbeat', async () => {
    const incremental = [
      { path: ['a'], data: { b: { y: 2 } } },
      { path: ['a', 'list', 1], items: [2, 3] },
    ];
    expect(await join(first, {}, { incremental, hasNext: false })).toEqual(whole);
  });

  test('parts placed by id are joined', async () => {
    const incremental = [
      { id: '0', subPath: ['b'], data: { y: 2 } },
      { id: '1', items: [2, 3] },
    ];
    expect(await join({ ...first, pending }, { incremental, hasNext: false })).toEqual(whole);
  });

  test('a part that failed gives its errors', async () => {
    const errors = [{ message: 'no' }];
    const last = { completed: [{ id: '0', errors }], hasNext: false };
    expect(await join({ ...first, pending }, last)).toEqual({ data: first.data, errors });
  });

  test.each([
    { hasNext: true },
    { incremental: 5, hasNext: false },
    { incremental: [{ path: ['__proto__'], data: { y: 2 } }], hasNext: false },
  ])('an answer that ends in %j cannot be read', async (last) => {
    await expect(join(first, last)).rejects.toMatchObject({ kind: 'decode' });
  });
});
