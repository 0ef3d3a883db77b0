import { expect, test } from 'vitest';
import { repository } from '../support/project.js';
import { startServer, useShop } from './use-shop.js';

test('a client made from what FastAPI says of itself works against it', async () => {
  const python = process.env.TENON_TEST_PYTHON ?? 'python3';
  const printed = useShop(
    await startServer(repository, python, 'test/frameworks/fastapi/server.py'),
    `const lines: number[] = [];
     for await (const reading of shop.listReadings()) lines.push(reading.degrees);
     const invalid = await shop.editBaker({ body: { team: 0.5 } }).catch((error: unknown) => error);
     assert.ok(isShopError(invalid, 'editBaker'));
     console.log(JSON.stringify([missing.body.detail, lines, invalid.body.detail?.[0]?.loc]));`,
  );
  expect(JSON.parse(printed)).toEqual(['No a bun', [180, 200], ['body', 'team']]);
});
