import { expect, test } from 'vitest';
import { planNewMigration } from '../../generators/sql/migrations/plan-new-migration.js';
import { postgresBackend } from '../../generators/sql/postgres/backend.js';
import { emptyDataCache } from './empty-data.js';
import { load } from './load.js';

const context = { root: process.cwd(), cache: emptyDataCache };

const BEFORE = `
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE TYPE unused AS ENUM ();
CREATE TABLE person (id serial, nick varchar(9), age int DEFAULT 0, mood mood, junk text, CONSTRAINT old_name PRIMARY KEY (id));
CREATE TABLE gone (person int REFERENCES person);
CREATE INDEX by_age ON person (age);
CREATE VIEW adult AS SELECT id, age FROM person WHERE age > 17;
CREATE VIEW adult_count AS SELECT count(*) FROM adult;
CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN new; END';
CREATE TRIGGER stamp BEFORE INSERT ON person FOR EACH ROW EXECUTE FUNCTION stamp();`;

const AFTER = `
CREATE EXTENSION citext;
CREATE SCHEMA "Pets";
CREATE TYPE mood AS ENUM ('sad', 'calm', 'glad');
CREATE TABLE person (
  mood mood DEFAULT 'calm', id serial PRIMARY KEY, nick varchar(5) NOT NULL UNIQUE, age bigint DEFAULT 0,
  email citext NOT NULL, twice bigint GENERATED ALWAYS AS (id * 2) STORED
);
CREATE TABLE "Pets".pet (id int GENERATED ALWAYS AS IDENTITY, owner int REFERENCES person);
ALTER TABLE "Pets".pet ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON "Pets".pet USING (owner = 1);
CREATE INDEX by_age ON person (age DESC);
CREATE VIEW adult AS SELECT id, age FROM person WHERE age > 17;
CREATE VIEW adult_count AS SELECT count(*) FROM adult;
CREATE FUNCTION pets() RETURNS bigint LANGUAGE sql RETURN (SELECT count(*) FROM "Pets".pet);
CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN new.age := 1; RETURN new; END';
CREATE TRIGGER stamp BEFORE INSERT OR UPDATE ON person FOR EACH ROW EXECUTE FUNCTION stamp();`;

test(
  'a draft takes the migrations to the declared schema, and marks what needs a look',
  { timeout: 600_000 },
  async () => {
    const texts = { 'sql/schema.sql': AFTER, 'sql/migrations/0001_start.sql': BEFORE };
    const { database } = await load(texts);
    const { diagnostics } = await postgresBackend.verify(database, [], context);
    expect(
      diagnostics.map(({ message, at }) => `${at.path}:${at.line} ${message.slice(39)}`).sort(),
    ).toMatchSnapshot('differences');

    const { files } = await planNewMigration({
      backend: postgresBackend,
      context,
      database,
      title: 'change',
      empty: false,
      patterns: ['sql/migrations/*.sql'],
      snapshots: [],
      generated: undefined,
      now: new Date(0),
    });
    const [{ path, text }] = files;
    expect(text).toMatchSnapshot('draft');
    const drafted = await load({ ...texts, [path]: text });
    expect((await postgresBackend.verify(drafted.database, [], context)).diagnostics).toEqual([]);
  },
);
