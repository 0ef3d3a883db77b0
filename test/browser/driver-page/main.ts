import { openSqlite, StorageDeniedError } from 'tenon-codegen/browser';
import { driverConformance } from 'tenon-codegen/conformance';
import { withKysely } from 'tenon-codegen/kysely';
import { connectDatabase, defineRead, defineWrite } from 'tenon-codegen/runtime';
import { takeOrders } from './remote-control.js';

const schema = {
  dialect: 'sqlite',
  foreignKeys: true,
  create: [
    'CREATE TABLE note (text TEXT NOT NULL PRIMARY KEY)',
    'CREATE TABLE tag (note TEXT NOT NULL REFERENCES note (text))',
    'CREATE TABLE counter (value INTEGER NOT NULL)',
  ],
  seeds: ['INSERT INTO counter VALUES (0)'],
};
const read = (sql, table) => defineRead({ sql, width: 1, reads: [table], decode: ([one]) => one });
const write = (sql, table) => defineWrite({ sql, writes: [table], bind: (value) => [value] });
const queries = {
  notes: read('SELECT text FROM note ORDER BY text', 'note'),
  add: write('INSERT INTO note VALUES (?)', 'note'),
  tag: write('INSERT INTO tag VALUES (?)', 'tag'),
  count: read('SELECT value FROM counter', 'counter'),
  setCount: write('UPDATE counter SET value = ?', 'counter'),
};

/** Opens a small database as generated code would, and leaves it in the page's globals. */
async function openNotes(name, options) {
  const driver = await openSqlite(name, options);
  const db = await connectDatabase(driver, {}, { schema, queries: { queries } });
  const sql = async (text, ...values) => (await driver.execute({ sql: text }, values)).rows;
  Object.assign(globalThis, { driver, db, sql });
}

function runConformanceCase(name, persistent) {
  const open = async (file) => withKysely(await openSqlite(persistent ? file : ':memory:'));
  return driverConformance.find((one) => one.name === name).run({ open, persistent });
}

Object.assign(globalThis, { openNotes, runConformanceCase, StorageDeniedError });
takeOrders();
