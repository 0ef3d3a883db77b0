import Sqlite from 'better-sqlite3';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { expect } from 'vitest';
import { generateProject, scratchFolder, type Files } from '../support/project.js';

/** One release of an app, generated from its SQL files. */
export async function release(files: Files, sql: object = {}) {
  const project = await generateProject(files, { sql });
  const { openDatabase } = await project.load('generated/database/index.ts');
  const open = async (path: string, options = {}) =>
    (await openDatabase(await openSqlite(path), options)).close();
  return {
    root: project.root,
    openDatabase,
    open,
    /** Expects a refusal of this kind that leaves every byte of the file, and gives its message. */
    async refuse(path: string, kind: string) {
      const before = readFileSync(path);
      const error = await open(path).catch((reason) => reason);
      expect(error).toMatchObject({ name: 'MigrationError', kind });
      expect(readFileSync(path).equals(before)).toBe(true);
      return error.message as string;
    },
  };
}

/** A database file, made as another tool would make it. */
export function databaseFile(sql = '') {
  const path = join(scratchFolder(), 'app.db');
  run(path, sql);
  return path;
}

export function run(path: string, sql: string) {
  new Sqlite(path).exec(`PRAGMA foreign_keys = OFF; ${sql}`).close();
}

export function rows(path: string, sql: string) {
  const db = new Sqlite(path);
  try {
    return db.prepare(sql).raw().all();
  } finally {
    db.close();
  }
}
