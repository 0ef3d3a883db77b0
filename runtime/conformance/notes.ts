import type { Kysely } from 'kysely';
import type { Queries, Transactional } from '../database/bind-queries.js';
import type { Closable } from '../database/connect-database.js';
import { defineRead, defineWrite, type QueryDefinition } from '../database/define-query.js';
import type { SqlDialect, WriteResult } from '../database/driver.js';
import * as fromSql from '../database/from-sql.js';
import { dialectOf } from '../database/dialect.js';
import type { ReadQuery } from '../database/read-query.js';
import type { Schema } from '../database/schema.js';

/** The small app that the cases run, as Tenon would generate it. */
export interface NotesTransaction extends Transactional<NotesTransaction> {
  readonly notes: Queries<NoteQueries>;
  readonly kysely: Kysely<{ note: { id: number; title: string } }>;
}

export interface NotesDatabase extends NotesTransaction, Closable {}

type Write<Arguments extends unknown[], Result = WriteResult> = QueryDefinition<
  (...given: Arguments) => Promise<Result>
>;

type NoteQueries = {
  readonly ids: QueryDefinition<() => ReadQuery<number>>;
  readonly tagged: QueryDefinition<() => ReadQuery<number>>;
  readonly add: Write<[note: number | readonly [id: number, title: string | null]]>;
  readonly tag: Write<[id: number]>;
  readonly retitle: Write<[suffix: string]>;
  readonly remove: Write<[id: number], number[]>;
};

export const NOTES_SCHEMA: Omit<Schema, 'dialect'> = {
  foreignKeys: true,
  create: [
    'CREATE TABLE note (id INTEGER PRIMARY KEY CHECK (id > 0), title TEXT NOT NULL UNIQUE)',
    'CREATE TABLE tag (note_id INTEGER NOT NULL REFERENCES note (id) ON DELETE CASCADE)',
  ],
  affects: { note: ['tag'] },
};

export function noteQueries(dialect: SqlDialect): NoteQueries {
  const sql = (text: string): string => dialectOf({ dialect }).placeholders(text);
  const id = { width: 1, decode: (row: readonly unknown[]) => fromSql.integer(row[0], 'id') };
  const one = (value: unknown): unknown[] => [value];
  return {
    ids: defineRead({ sql: 'SELECT id FROM note ORDER BY id', reads: ['note'], ...id }),
    tagged: defineRead({ sql: 'SELECT note_id FROM tag ORDER BY 1', reads: ['tag'], ...id }),
    add: defineWrite({
      sql: sql('INSERT INTO note (id, title) VALUES (?, ?)'),
      bind: (note: number | readonly [number, string | null]) =>
        typeof note === 'number' ? [note, `note ${note}`] : [...note],
      writes: ['note'],
    }),
    tag: defineWrite({ sql: sql('INSERT INTO tag VALUES (?)'), bind: one, writes: ['tag'] }),
    retitle: defineWrite({
      sql: sql('UPDATE note SET title = title || ?'),
      bind: one,
      writes: ['note'],
    }),
    remove: defineWrite({
      sql: sql('DELETE FROM note WHERE id = ? RETURNING id'),
      bind: one,
      writes: ['note'],
      ...id,
    }),
  };
}
