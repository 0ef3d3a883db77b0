import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { repository } from '../support/project.js';
import { exportedNames } from './exported-names.js';

// The lists are not snapshots, so that `test:update` cannot take a name out of them. Each has the
// names that its release added.
const released = ['exports-1.txt', 'exports-2.txt'].flatMap((name) =>
  readFileSync(new URL(name, import.meta.url), 'utf8')
    .trim()
    .split('\n'),
);

test('every released value, type and namespace member is still exported', async () => {
  // Expo's entry needs its platform to load, so `test/platforms` covers it.
  const entries = new Set(released.map((line) => line.split(' ')[0]));
  const exported = new Set(await exportedNames(repository, entries));
  expect(released.filter((line) => !exported.has(line))).toEqual([]);
});
