import { openSqlite } from 'tenon-codegen/node';
import { onTestFinished } from 'vitest';
import { openDatabase, type DatabaseOptions } from '../cases/database/values/expected/index.js';

export async function openShop(options: DatabaseOptions = {}, path = ':memory:') {
  const db = await openDatabase(await openSqlite(path), options);
  onTestFinished(() => db.close());
  return db;
}

export const pause = (ms = 20) => new Promise((resume) => setTimeout(resume, ms));
