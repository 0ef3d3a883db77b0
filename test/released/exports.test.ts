import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };

const entries = Object.entries(manifest.exports).filter(([name]) => name !== './package.json');

test('the package exports these names, and a name may be added but never taken away', async () => {
  const lines = [];
  for (const [name, { default: path }] of entries) {
    const exported = await import(new URL(`../../${path}`, import.meta.url).href);
    lines.push(...Object.keys(exported).map((key) => `${name} ${key}\n`));
  }
  await expect(lines.sort().join('')).toMatchFileSnapshot('exports.txt');
});
