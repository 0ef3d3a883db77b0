export { serveSqlite, type WorkerOptions } from './serve-sqlite.js';
