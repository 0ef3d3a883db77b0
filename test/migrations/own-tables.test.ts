import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { connectDatabase } from 'tenon-codegen/runtime/v1';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/project.js';
import { rows } from './app.js';

const first = ['CREATE TABLE _tenon_notes (body TEXT)', `INSERT INTO _tenon_notes VALUES ('[1]')`];

async function wrap(tx) {
  const [[body]] = (await tx.execute({ sql: 'SELECT body FROM _tenon_notes' })).rows;
  const wrapped = JSON.stringify({ items: JSON.parse(body) });
  await tx.execute({ sql: 'UPDATE _tenon_notes SET body = ?' }, [wrapped]);
}

async function open(path, ...versions) {
  const schema = { dialect: 'sqlite', foreignKeys: true, create: [] };
  const options = { components: [{ name: 'notes', versions }] };
  await (await connectDatabase(await openSqlite(path), options, { schema, queries: {} })).close();
}

test("a function upgrades Tenon's stored JSON once, and one that fails changes nothing", async () => {
  const path = join(scratchFolder(), 'app.db');
  await open(path, first);
  const fail = () => Promise.reject(new Error('no room'));
  await expect(open(path, first, [wrap, fail])).rejects.toThrow('no room');
  expect(rows(path, 'SELECT body FROM _tenon_notes')).toEqual([['[1]']]);
  await open(path, first, [wrap]);
  await open(path, first, [wrap]);
  expect(rows(path, 'SELECT body FROM _tenon_notes')).toEqual([['{"items":[1]}']]);
});
