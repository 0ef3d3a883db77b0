import { expect, test } from 'vitest';
import { upPart } from '../../generators/sql/migrations/migration-file.js';

const kept = (up, down) =>
  upPart(
    { path: '1.sql', text: `${up}\r\nCREATE TABLE t (a);\r\n${down}\r\nDROP TABLE t;` },
    'sqlite',
  ).script.text;

test.each([
  ['', '---- create above / drop below ----'],
  ['', '-- //@UNDO'],
  ['-- Up', '-- Down'],
  ['-- Up Migration', '-- Down Migration'],
  ['-- !Ups', '-- !Downs'],
])('%j and %j keep only the up part', (up, down) => {
  expect(kept(up, down)).toContain('CREATE');
  expect(kept(up, down)).not.toContain('DROP TABLE');
});

test.each([
  ['', '-- down'],
  ['-- Up', '-- Down here, the old table goes'],
])('%j and %j are only comments', (up, down) => {
  expect(kept(up, down)).toContain('DROP TABLE');
});
