import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { load, signature } from './load.js';

const text = readFileSync(new URL('types.sql', import.meta.url), 'utf8');
const cases = [...text.matchAll(/^-- name: (\w+)\n-- is: (.*)/gm)].map(([, name, is]) => [
  name,
  is,
]);
const config = { types: { cents: './money.ts#money' } };
const { queries, diagnostics } = await load({ 'sql/queries.sql': text }, config);
const query = (name: string) => queries.find(({ method }) => method === name);

test('every statement is accepted without a warning', () => {
  expect(diagnostics).toEqual([]);
});

test.each(cases)('%s', (name, expected) => {
  expect(signature(query(name))).toBe(expected);
});

test('what a statement touches is followed through views, functions and cascades', () => {
  expect(query('views')).toMatchObject({ kind: 'read', reads: ['author', 'book'] });
  expect(query('ownFunctions')).toMatchObject({
    kind: 'read',
    reads: expect.arrayContaining(['book']),
  });
  expect(query('otherSchema').reads).toEqual(['shop.book']);
  for (const name of ['modifyingCte', 'procedure', 'merge']) {
    expect(query(name)).toMatchObject({ kind: 'write', writes: ['author', 'book'] });
  }
  expect(query('partition')).toMatchObject({ reads: ['visit'] });
  expect(query('forEffect').kind).toBe('write');
});

test('the SQL that runs is plain PostgreSQL', () => {
  expect(query('lists').statements[0].sql).toContain('status <> ALL($2) AND title = ANY($3)');
  expect(query('optionalFilter').statements[0].sql).toContain(
    '($1::status IS NULL OR status = $1)',
  );
  expect(query('columns').statements[0].sql).toMatch(/^SELECT id, author_id, /);
});

test('refusals are placed, and suggest what was meant', async () => {
  const errors = {
    'SELECT id FROM boook': ['sql/unknown-table', 'boook', '`book`'],
    "SELECT '😀', :a::int, b.titel FROM book b": ['sql/unknown-column', 'titel', '`title`'],
    'SELECT id FROM book, author': ['sql/ambiguous-column', 'id', ''],
    'SELECT book_cuont()': ['sql/unknown-function', 'book_cuont', '`book_count`'],
    'SELCT 1': ['sql/syntax', 'SELCT', '`SELECT`'],
    "SELECT 1 FROM book WHERE status = 'drafd'": ['sql/refused', "'drafd'", '`draft`'],
    'SELECT 1::staus': ['sql/refused', 'staus', '`status`'],
    "INSERT INTO author (name) VALUES ('') ON CONFLICT (name) DO NOTHING": [
      'sql/refused',
      'CONFLICT',
      '',
    ],
    'SELECT concat(:a)': ['sql/untyped-parameter', 'SELECT', 'cast'],
    'COPY book FROM STDIN': ['sql/refused', 'COPY', 'unnest'],
    'SELECT price /* @column price: number */ FROM book': ['sql/type-mismatch', 'number', 'Cast'],
  };
  const lines = Object.keys(errors).map((sql, index) => `/* name: q${index} :many */ ${sql};`);
  const found = await load({ 'sql/queries.sql': text, 'sql/errors.sql': lines.join('\n') }, config);
  const pointed = ({ line, column }) => /^[\w']+/.exec(lines[line - 1].slice(column - 1))?.[0];
  expect(found.diagnostics.map(({ code, at, hint = '' }) => [code, pointed(at), hint])).toEqual(
    Object.values(errors).map(([code, word, hint]) => [code, word, expect.stringContaining(hint)]),
  );
});
