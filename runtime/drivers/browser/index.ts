export { openSqlite, type SqliteOptions } from './open-sqlite.js';
export { StorageDeniedError } from './storage-denied-error.js';
