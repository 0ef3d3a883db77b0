import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { repository } from '../support/project.js';
import { exportedNames } from './exported-names.js';

// The list is not a snapshot, so that `test:update` cannot take a name out of it.
const released = readFileSync(new URL('exports-1.txt', import.meta.url), 'utf8')
  .trim()
  .split('\n');

test('every released value, type and namespace member is still exported', async () => {
  // A later entry may need a platform to load, as Expo's does.
  const entries = new Set(released.map((line) => line.split(' ')[0]));
  const exported = new Set(await exportedNames(repository, entries));
  expect(released.filter((line) => !exported.has(line))).toEqual([]);
});
