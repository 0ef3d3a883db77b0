import { expect, test } from 'vitest';
import { didYouMean } from '../../generators/diagnostics/did-you-mean.js';
import { excerpt } from '../../generators/diagnostics/excerpt.js';

const at = (column) => ({ path: 'a', line: 1, column });

test.each([
  ['tabs', '\t\tname', 3, '    name', '    ^^^^'],
  ['wide characters', "'菓子' name", 6, "'菓子' name", '       ^^^^'],
  ['terminal codes', '\u001B[2J name', 6, '\uFFFD[2J name', '     ^^^^'],
])('the pointer allows for %s', (_name, line, column, shown, pointer) => {
  expect(excerpt(line, at(column))).toEqual({ shown, pointer });
});

test('a minified file shows only the part around the place', () => {
  const { shown, pointer } = excerpt(`${'x,'.repeat(1e5)}name${',x'.repeat(1e5)}`, at(2e5 + 1));
  expect(shown.length).toBeLessThan(200);
  expect(shown.slice(pointer.indexOf('^'), pointer.length)).toBe('name');
});

test('a suggestion is made only for a near miss', () => {
  expect(didYouMean('nmae', ['id', 'name'])).toBe('Did you mean `name`?');
  expect(didYouMean('price', ['id', 'name'])).toBeUndefined();
});
