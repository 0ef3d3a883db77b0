import { driverConformance } from 'tenon-codegen/conformance';
import { openPostgres } from 'tenon-codegen/postgres';
import { describe, expect, test } from 'vitest';
import { emptyPGlite, newDatabase, newPool, serverUrl } from './servers.js';

/** Makes each database on its first use. */
function byName<Value>(make: (name: string) => Promise<Value>) {
  const made = new Map<string, Promise<Value>>();
  return (name: string) => made.get(name) ?? made.set(name, make(name)).get(name);
}

let url: Promise<string> | undefined;
const pglite = byName(emptyPGlite);
const schema = byName(async (name) => {
  await newPool(await (url ??= newDatabase())).query(`CREATE SCHEMA ${name}`);
  return url;
});
const onPool = (prepare: boolean) => async (name: string) =>
  openPostgres(newPool(await schema(name), { options: `-c search_path=${name}` }), {
    prepare,
    owned: true,
  });

const subjects = Object.entries({
  PGlite: async (name: string) => openPostgres(await pglite(name)),
  ...(serverUrl && { pg: onPool(true), 'pg without prepared statements': onPool(false) }),
});

describe.each(subjects)('%s', (_, open) => {
  const skipped: string[] = [];

  test.for(driverConformance)('$name', async ({ name, run }) => {
    if ((await run({ open })) === 'skipped') skipped.push(name);
  });

  test('skips only what is about SQLite', () => {
    expect(skipped).toEqual([
      expect.stringContaining('binds a whole number as an integer'),
      expect.stringContaining("calls the app's SQL functions"),
      expect.stringContaining('keeps child rows through a rebuild'),
    ]);
  });
});
