import { readFileSync, statSync } from 'node:fs';
import { loadSqlite } from '../engine.js';
import { ownStatements, SCHEMA_QUERY } from './scratch-database.js';

/** Returns a database file's CREATE statements. It opens a copy in memory, never the file itself. */
export async function readDatabaseFile(file: string): Promise<string[]> {
  if (statSync(`${file}-wal`, { throwIfNoEntry: false })?.size) {
    throw new Error('part of it is in a -wal file, so close the app that has it open');
  }
  const bytes = new Uint8Array(readFileSync(file));
  // These header bytes ask for write-ahead logging, which a database in memory cannot do.
  bytes.fill(1, 18, 20);
  const { oo1, capi, wasm } = await loadSqlite();
  const copy = new oo1.DB(':memory:');
  try {
    const flags = capi.SQLITE_DESERIALIZE_FREEONCLOSE;
    const memory = wasm.allocFromTypedArray(bytes);
    capi.sqlite3_deserialize(copy, 'main', memory, bytes.length, bytes.length, flags);
    return ownStatements(copy.selectObjects(SCHEMA_QUERY));
  } finally {
    copy.close();
  }
}
