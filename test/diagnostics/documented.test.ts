import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFiles, repository } from '../support/project.js';

const AREAS =
  'config|input|output|sql|migration|graphql|openapi|link|plugin|generates|pull|add|scaffold|init';

function codesIn(folder, quote) {
  const text = Object.values(readFiles(join(repository, folder))).join('\n');
  const found = text.matchAll(new RegExp(`${quote}((?:${AREAS})/[a-z0-9-]+)${quote}`, 'g'));
  return [...new Set([...found].map(([, code]) => code))].sort();
}

test('the docs list exactly the codes that the source has', () => {
  expect(codesIn('docs/diagnostics', '`')).toEqual(codesIn('generators', "'"));
});
