import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFile } from '../../generators/openapi/document/parse-file.js';

const places = (node) => [
  node.key,
  node.at,
  node.valueAt,
  [...node.items, ...node.entries].map(places),
];

test('the quick scan of strict JSON agrees with the full parser, on values and on places', () => {
  const text = fc.string({ unit: fc.constantFrom('"', '\\', ' ', ':', ',', '}', '\n', 'é', '1') });
  const value = fc.dictionary(text, fc.oneof(text, fc.jsonValue({ maxDepth: 3 })));
  const property = fc.property(value, fc.constantFrom(0, 2, '\t'), (document, indent) => {
    const json = JSON.stringify(document, undefined, indent);
    const quick = parseFile({ path: 'a.json', text: json }).root;
    const full = parseFile({ path: 'a.json', text: `${json} // a comment` }).root;
    expect(JSON.stringify(quick)).toBe(JSON.stringify(JSON.parse(json)));
    expect(places(quick)).toEqual(places(full));
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});
