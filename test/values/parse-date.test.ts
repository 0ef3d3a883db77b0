import { expect, test } from 'vitest';
import { convert, dateScalar, fromSql } from 'tenon-codegen/runtime/v1';

const readers = [
  ['a mapper', (value) => convert.toDate(value, 'at')],
  ['a column', (value) => fromSql.date(value, 'at')],
  ['a GraphQL scalar', (value) => dateScalar.decode(value)],
];

const MOMENT = '2024-02-29T10:30:00.000Z';

test.each(readers)('%s reads every spelling that means one moment', (_, read) => {
  const spellings = [
    MOMENT,
    Date.parse(MOMENT),
    '2024-02-29 10:30',
    '2024-02-29 12:30:00+02',
    '2024-02-29T05:00:00.000000-0530',
    '2024-02-29 10:30:00 UTC',
    '2024/02/29 10:30:00 +0000',
    'Thu, 29 Feb 2024 10:30:00 GMT',
    'Thu Feb 29 2024 11:30:00 GMT+0100 (Central European Standard Time)',
    'Thu Feb 29 10:30:00 +0000 2024',
  ];
  expect(spellings.map((value) => read(value).toISOString())).toEqual(spellings.map(() => MOMENT));
});

test.each(readers)('%s invents no date', (_, read) => {
  const texts = ['Room 1', '03/04/2024', '2024-02-30', '2023-02-29T00:00:00.000Z', '2024-13-01'];
  for (const value of [...texts, '30 Feb 2024 10:00 GMT', '1 Feb 2024 10:00', '12', '', NaN, null])
    expect(() => read(value), String(value)).toThrow();
});
