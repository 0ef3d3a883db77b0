import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { repository } from '../support/project.js';
import { pages, prose } from './pages.js';

// The folder that a page's short paths start from.
const BASES = {
  'docs/internals/cache.md': 'runtime/app',
  'docs/internals/outbox.md': 'runtime/app/outbox',
};

test.each(pages.filter(({ path }) => /^(CONTRIBUTING|docs\/internals)/.test(path)))(
  'the source paths in $path exist',
  ({ path, text }) => {
    const named = [...prose(text).matchAll(/`([a-z\d/.-]+)`/g)].map(([, span]) => span);
    const full = named.flatMap((span) => {
      if (/^(generators|runtime|test|scripts)\//.test(span)) return span;
      return path in BASES && span.endsWith('.ts') ? join(BASES[path], span) : [];
    });
    expect(full.filter((file) => !existsSync(join(repository, file)))).toEqual([]);
  },
);
