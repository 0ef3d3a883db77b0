import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildFolder, repository } from '../support/project.js';

test.each(['.', 'examples/news', 'examples/server', 'examples/subscriptions'])(
  'the committed output of %s is current',
  async (path) => {
    const { report, changes } = await buildFolder(join(repository, path), 'compare');
    expect(report).toBe('');
    expect(changes.map(({ path }) => path)).toEqual([]);
  },
);
