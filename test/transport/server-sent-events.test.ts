import fc from 'fast-check';
import { expect, test } from 'vitest';
import { serverSentEvents } from '../../runtime/transport/server-sent-events.js';
import { collect } from './loopback.js';

const STREAM = '\uFEFF: comment\n\nid: 7\nevent: next\ndata: é😀\ndata:  two\n\ndata\n\ndata: cut';

test('events are the same for every line ending, however the bytes are split', async () => {
  const property = fc.asyncProperty(
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.integer({ min: 1, max: 20 }),
    async (ending, size) => {
      const bytes = Buffer.from(STREAM.replaceAll('\n', ending));
      async function* chunks() {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      }
      expect(await collect(serverSentEvents(chunks()))).toEqual([
        { event: 'next', data: 'é😀\n two', id: '7' },
        { event: 'message', data: '', id: '7' },
      ]);
    },
  );
  await fc.assert(property, { seed: 1 });
});
