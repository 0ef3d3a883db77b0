import { expect, test } from 'vitest';
import { answering, clientFor, objectOf } from './client-for.js';
import { ref } from './load.js';

const tagged = (tags) =>
  objectOf(Object.fromEntries(Object.entries(tags).map(([key, value]) => [key, { const: value }])));
const loaves = { oneOf: [ref('Rye'), ref('Spelt')], discriminator: { propertyName: 'flour' } };
const schemas = {
  Rye: tagged({ kind: 'loaf', flour: 'rye' }),
  Spelt: tagged({ kind: 'loaf', flour: 'spelt' }),
  Tart: tagged({ kind: 'tart' }),
  Open: objectOf({ size: { type: 'integer' } }),
  Closed: objectOf({ size: { type: 'integer' } }, { additionalProperties: false }),
  Pet: objectOf({ type: { type: 'string' } }, { discriminator: 'type' }),
  Cat: {
    allOf: [ref('Pet')],
    'x-ms-discriminator-value': 'cat',
    ...objectOf({ lives: { type: 'integer' } }),
  },
};
const by = (discriminator, ...members) => ({
  oneOf: members,
  discriminator: { propertyName: 'kind', ...discriminator },
});

test.each([
  [
    "ASP.NET's nullable reference",
    { oneOf: [{ nullable: true }, ref('Tart')] },
    'CallResult = Tart | null;',
  ],
  [
    "Microsoft Graph's",
    { anyOf: [ref('Tart'), { type: 'object', nullable: true }] },
    'CallResult = Tart | null;',
  ],
  [
    'a number with only a format',
    { format: 'double', nullable: true },
    'CallResult = number | null;',
  ],
  [
    "Pydantic's nested union",
    by({ mapping: { loaf: loaves, tart: 'Tart' } }, loaves, ref('Tart')),
    'CallResult = Rye | Spelt | Tart;',
  ],
  ['a closed member with no tag', by({}, ref('Tart'), ref('Closed')), "kind?: 'Closed'"],
  [
    'a member that the mapping leaves out',
    by({ mapping: { tart: 'Tart' } }, ref('Tart'), ref('Open')),
    "kind?: 'Open'",
  ],
  ['an open member with no mapping', by({}, ref('Tart'), ref('Open')), "kind: 'Open'"],
  [
    'a default member',
    by({ defaultMapping: 'Open' }, ref('Tart'), ref('Open')),
    'CallResult = Tart | Open;',
  ],
  ["Azure's tag", ref('Cat'), "type: 'cat'; lives"],
])('%s', async (_, schema, expected) => {
  const { types } = await clientFor({ url: '' }, answering('application/json', { schema }), {
    schemas,
  });
  expect(types).toContain(expected);
});
