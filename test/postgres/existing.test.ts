import { openPostgres, withClient } from 'tenon-codegen/postgres';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { generateProject } from '../support/project.js';
import { load, signature } from './load.js';
import { startPgbouncer } from './pgbouncer.js';
import { engines, newDatabase, newPool, serverUrl } from './servers.js';

const projects = new Map();
/** Opens the app that these files generate. */
async function open(source, files, sql = {}, options = {}) {
  const key = JSON.stringify([files, sql]);
  if (!projects.has(key))
    projects.set(key, await generateProject(files, { sql: { dialect: 'postgres', ...sql } }));
  const db = await (
    await projects.get(key).load()
  ).openDatabase(await openPostgres(source), options);
  onTestFinished(() => db.close());
  return db;
}
const exec = (source, sql) => (source.exec ? source.exec(sql) : source.query(sql));
const column = async (source, sql) => (await source.query(sql)).rows.flatMap(Object.values);

const TABLE = 'CREATE TABLE item (id integer PRIMARY KEY, name varchar(20) NOT NULL);';
const QUERIES = `
-- name: byId
SELECT name FROM item WHERE id = :id;
-- name: add
INSERT INTO item VALUES (:id, :name);
-- name: count
SELECT count(*)::int AS count FROM item;`;
const APP = { 'sql/query.sql': TABLE + QUERIES };

const DUMP = String.raw`\restrict abc
SET statement_timeout = 0;
SELECT pg_catalog.set_config('search_path', '', false);
DROP VIEW IF EXISTS public.names;
CREATE OR REPLACE VIEW public.names AS SELECT NULL::character varying(20) AS name;
DROP TABLE IF EXISTS public.item;
CREATE DATABASE shop WITH TEMPLATE = template0 ENCODING = 'UTF8';
ALTER DATABASE shop SET timezone TO 'UTC';
\connect shop
CREATE SCHEMA jobs;
CREATE EXTENSION IF NOT EXISTS made_up_jobs WITH SCHEMA jobs;
COMMENT ON EXTENSION made_up_jobs IS 'Jobs';
SET default_tablespace = fast;
CREATE TABLE public._tenon_versions (component text NOT NULL, version integer NOT NULL);
CREATE TABLE public.item (id integer NOT NULL, name character varying(20) NOT NULL);
CREATE VIEW public.names AS SELECT name FROM public.item;
CREATE INDEX item_name ON public.item USING made_up (name);
ALTER TABLE ONLY public._tenon_versions ADD CONSTRAINT _tenon_versions_pkey PRIMARY KEY (component);
GRANT ALL ON FUNCTION jobs.run(text) TO PUBLIC;
`;

describe.each(engines)('%s', (_, empty) => {
  test('`migrate: false` writes nothing, and refuses only what could not run', async () => {
    const source = await empty();
    await expect(open(source, APP, {}, { migrate: false })).rejects.toThrow(
      /queries.byId: relation "item" does not exist/,
    );
    await exec(source, 'CREATE TABLE item (extra text, id bigint, name text)');
    const db = await open(source, APP, {}, { migrate: false });
    await db.queries.add({ id: 1, name: 'a' });
    expect(
      await column(source, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"),
    ).toEqual(['item']);

    const steps = [
      'CREATE TABLE _tenon_own (id int)',
      async (tx) => void (await tx.execute({ sql: 'INSERT INTO _tenon_own VALUES (1)' })),
    ];
    await open(
      source,
      APP,
      {},
      { migrate: false, components: [{ name: 'own', versions: [steps] }] },
    );
    expect(await column(source, 'SELECT id FROM _tenon_own')).toEqual([1]);
  });

  test('a changed schema opens once the database has the change, and not before', async () => {
    const source = await empty();
    await open(source, APP);
    const change = "ALTER TABLE item ADD COLUMN note text DEFAULT 'x' CHECK (name IN ('a', 'b'));";
    const index = 'CREATE INDEX item_name ON item (lower(name)) WHERE id > 0;';
    const next = { 'sql/query.sql': TABLE + change + index + QUERIES };
    await exec(source, change);
    await expect(open(source, next)).rejects.toMatchObject({ kind: 'schema-changed' });
    await exec(source, index);
    await open(source, next);
    await expect(open(source, APP)).rejects.toMatchObject({ kind: 'schema-changed' });
  });

  test('a dump generates without a word, and creates a database', async () => {
    const files = {
      'sql/dump.sql': DUMP,
      'sql/query.sql': `${QUERIES}\n-- name: names\nSELECT * FROM names;`,
    };
    const db = await open(await empty(), files);
    await db.queries.add({ id: 1, name: 'a' });
    expect(await db.queries.names().all()).toEqual([{ name: 'a' }]);
    expect(projects.get(JSON.stringify([files, {}])).report).toBe('');
  });

  test("goose's files each get a transaction, or none", async () => {
    const source = await empty();
    const files = {
      'sql/migrations/1_a.sql': `-- +goose Up\n${TABLE}`,
      'sql/migrations/2_b.sql':
        '-- +goose NO TRANSACTION\n-- +goose Up\nDO $$ BEGIN COMMIT; END $$;',
      'sql/migrations/3_c.sql':
        "-- +goose Up\nINSERT INTO item VALUES (1, 'a');\nCREATE TABLE taken ();",
    };
    await exec(source, "CREATE TYPE taken AS ENUM ('x')");
    await expect(open(source, files)).rejects.toThrow(/before 3_c.sql remain/);
    expect(await column(source, 'SELECT count(*)::int FROM item')).toEqual([0]);
    await exec(source, 'DROP TYPE taken');
    await open(source, files);
    expect(await column(source, 'SELECT version FROM _tenon_migrations ORDER BY 1')).toEqual([
      '1',
      '2',
      '3',
    ]);
  });

  test('a plain migration may alter a table whose deferred key the one before has used', async () => {
    const db = await open(await empty(), {
      'sql/migrations/1.sql':
        'CREATE TABLE node (id int PRIMARY KEY, next int REFERENCES node DEFERRABLE INITIALLY DEFERRED);',
      'sql/migrations/2.sql': 'INSERT INTO node VALUES (1, 2); INSERT INTO node VALUES (2, 1);',
      'sql/migrations/3.sql':
        'ALTER TABLE node ADD title text; INSERT INTO node VALUES (3, 4); INSERT INTO node VALUES (4, 3);',
    });
    expect(await db.kysely.selectFrom('node').selectAll().execute()).toHaveLength(4);
  });

  test("Flyway's record is read, and kept", async () => {
    const source = await empty();
    await exec(
      source,
      `${TABLE} INSERT INTO item VALUES (10, 'a');
      CREATE TABLE flyway_schema_history (installed_rank int PRIMARY KEY, version varchar(50), description varchar(200) NOT NULL, type varchar(20) NOT NULL,
        script varchar(1000) NOT NULL, checksum int, installed_by varchar(100) NOT NULL, installed_on timestamp NOT NULL DEFAULT now(), execution_time int NOT NULL, success boolean NOT NULL);
      INSERT INTO flyway_schema_history VALUES (1, '1.2', '', 'BASELINE', '', NULL, '', now(), 0, true);`,
    );
    await open(source, {
      'sql/migrations/V1__start.sql': TABLE,
      'sql/migrations/V1_2__times.sql': 'UPDATE item SET id = id * 10;',
      'sql/migrations/V1.10__plus_one.sql': 'UPDATE item SET id = id + 1;',
      'sql/migrations/U1.10__plus_one.sql': 'DROP TABLE item;',
    });
    expect(await column(source, 'SELECT id FROM item')).toEqual([11]);
    expect(
      await column(
        source,
        'SELECT version, description FROM flyway_schema_history WHERE installed_rank = 2',
      ),
    ).toEqual(['1.10', 'plus one']);
  });
});

test('`sql.migrate: false` leaves the DDL out of the output', async () => {
  const { files } = await generateProject(APP, { sql: { dialect: 'postgres', migrate: false } });
  expect(Object.values(files).join()).not.toMatch(/CREATE TABLE/);
  expect(files['generated/database/schema.ts']).toContain('migrate: false');
});

test('a platform, a search path, stand-ins and column settings give true types', async () => {
  const { queries, diagnostics, database } = await load(
    {
      'sql/q.sql': `
        CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
        CREATE EXTENSION postgis;
        CREATE TABLE public.post (id int, body text);
        CREATE TABLE post (id bigint PRIMARY KEY, owner uuid REFERENCES auth.users DEFAULT auth.uid(), place geometry(Point, 4326),
          a text COLLATE "de-DE-x-icu" NOT NULL, b text COLLATE loose, key uuid NOT NULL DEFAULT uuid_generate_v4()) TABLESPACE fast;
        CREATE INDEX ON post USING gist (st_centroid(place));
        CREATE TABLE app_post (x int);
        -- name: q
        SELECT p.id, p.a, p.place, u.email FROM post p JOIN auth.users u ON u.id = p.owner;
        -- name: uses
        SELECT st_area(place) FROM post;`,
    },
    {
      platform: 'supabase',
      searchPath: ['app', 'public', 'extensions'],
      columns: { 'app.post.id': 'bigint AS number' },
    },
  );
  expect(diagnostics.map(({ code }) => code)).toEqual(['sql/unknown-extension']);
  expect(queries.map(signature)).toEqual([
    '() => id: number, a: string, place: string | null, email: string | null',
  ]);
  expect(database.tables.map(({ schema, name }) => `${schema ?? ''}.${name}`)).toEqual([
    'app.app_post',
    'app.post',
    '.post',
  ]);
});

describe.skipIf(!serverUrl)('a server', () => {
  test("a pooled connection survives another tool's ALTER, in a transaction too", async () => {
    const pool = newPool(await newDatabase(), { max: 1, idleTimeoutMillis: 0 });
    const db = await open(pool, APP);
    await db.queries.add({ id: 1, name: 'a' });
    const read = (on) => on.queries.byId({ id: 1 }).one();
    const loop = () =>
      db.transaction(async (tx) => {
        for (let n = 0; n < 12; n++) expect(await read(tx)).toEqual({ name: 'a' });
      });
    await loop();
    await pool.query('ALTER TABLE item ALTER name TYPE text');
    await loop();
    await read(db);
    await pool.query('ALTER TABLE item ALTER name TYPE varchar(9), ALTER id TYPE bigint');
    expect(await read(db)).toEqual({ name: 'a' });
    await db.queries.add({ id: 2 ** 40, name: 'b' });
  });

  test("statements run inside the app's own transaction, and never commit it", async () => {
    const pool = newPool(await newDatabase());
    const db = await open(pool, APP);
    const seen = [];
    db.queries.count().watch(([{ count }]) => seen.push(count));
    const client = await pool.connect();
    for (const end of ['ROLLBACK', 'COMMIT']) {
      await client.query('BEGIN');
      await withClient(db, client).queries.add.many([{ id: 1, name: 'a' }]);
      const own = await open(client, APP, {}, { migrate: false });
      await expect(
        own.transaction((tx) => tx.queries.add({ id: 1, name: 'b' })),
      ).rejects.toMatchObject({ kind: 'unique' });
      expect([await own.queries.count().one(), await db.queries.count().one()]).toEqual([
        { count: 1 },
        { count: 0 },
      ]);
      await own.close();
      await client.query(end);
    }
    await withClient(db, client).queries.add.many([{ id: 2, name: 'a' }]);
    await vi.waitFor(() => expect(seen.at(-1)).toBe(2), { timeout: 20_000 });
    client.release();
  });

  test('a serializable transaction that conflicts says so, or runs again', async () => {
    const db = await open(newPool(await newDatabase()), APP);
    let id = 0;
    function race(retries) {
      let arrived = 0;
      const work = async (tx) => {
        await tx.queries.count().one();
        arrived++;
        await vi.waitUntil(() => arrived >= 2, { timeout: 20_000 });
        await tx.queries.add({ id: ++id, name: 'a' });
      };
      return Promise.all(
        [1, 2].map(() =>
          db.transaction(work, { isolation: 'serializable', retries }).then(
            () => 'done',
            ({ kind }) => kind,
          ),
        ),
      );
    }
    expect((await race(0)).sort()).toEqual(['conflict', 'done']);
    expect(await race(3)).toEqual(['done', 'done']);
  });

  test('PgBouncer in transaction mode needs no option', async (context) => {
    const url = await startPgbouncer(await newDatabase());
    if (!url) return context.skip();
    const files = {
      'sql/query.sql': QUERIES,
      'sql/migrations/1.sql': TABLE,
      'sql/migrations/2.sql': 'CREATE INDEX CONCURRENTLY ON item (name);',
    };
    await open(await engines[1][1](), files);
    const pools = [newPool(url), newPool(url)];
    const [one, two] = await Promise.all(pools.map((pool) => open(pool, files)));
    const seen = [];
    two.queries.count().watch(([{ count }]) => seen.push(count));
    await Promise.all(
      Array.from({ length: 20 }, async (_, n) => {
        await one.queries.add.many(
          Array.from({ length: 12 }, (_, at) => ({ id: n * 12 + at, name: 'a' })),
        );
        expect(await one.queries.byId({ id: n * 12 }).one()).toEqual({ name: 'a' });
      }),
    );
    await vi.waitFor(() => expect(seen.at(-1)).toBe(240), { timeout: 20_000 });

    const drivers = await Promise.all(pools.map((pool) => openPostgres(pool)));
    const unlock = await drivers[0].tryLock('x');
    expect(await drivers[1].tryLock('x')).toBeUndefined();
    await unlock();
    await (
      await drivers[1].tryLock('x')
    )();
  });
});
