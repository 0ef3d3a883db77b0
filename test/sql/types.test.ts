import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { load, typesOf } from './load.js';

const folder = new URL('.', import.meta.url);

for (const name of readdirSync(folder).filter((file) => file.endsWith('.sql'))) {
  const text = readFileSync(new URL(name, folder), 'utf8');
  const { query, problems } = await load(text, { types: { Money: './money.ts#money' } });

  describe(name, () => {
    test('has no diagnostics', () => expect(problems).toEqual([]));

    for (const block of text.split(/^-- name: /m).slice(1)) {
      const [method = ''] = block.split('\n');
      const [params, row] = ['params', 'row'].map(
        (key) => new RegExp(`^-- ${key}: (.*)`, 'm').exec(block)?.[1],
      );
      test(method, () => expect(typesOf(query(method))).toEqual({ params, row }));
    }
  });
}
