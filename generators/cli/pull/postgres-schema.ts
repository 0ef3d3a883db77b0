import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Kysely, PostgresDialect, sql } from 'kysely';
import { PostgresIntrospector, type ColumnMetadata, type TableMetadata } from 'kysely-codegen';
import type * as pg from 'pg';
import { compareText } from '../../ir/names.js';
import { PullFailure } from './endpoint.js';
import type { IsWanted } from './undeclared.js';

const CONNECT_TIMEOUT_MS = 30_000;
/** A default that needs nothing but PostgreSQL itself. */
const PLAIN_DEFAULT =
  /^(-?[\d.]+|true|false|CURRENT_\w+|now\(\)|gen_random_uuid\(\)|'([^']|'')*')(?=(::[\w ."]+(\[\])?)?$)/;

interface Owned {
  readonly schema: string;
  readonly name: string;
}

/** What kysely-codegen's introspection leaves out, since Kysely's types do not need it. */
interface Catalog {
  readonly builtIns: ReadonlySet<string>;
  readonly keywords: ReadonlySet<string>;
  readonly enums: readonly (Owned & { readonly labels: string[] })[];
  readonly keys: readonly (Owned & { readonly columns: string[]; readonly isPrimary: boolean })[];
  readonly references: readonly (Owned & {
    readonly text: string;
    readonly toSchema: string;
    readonly toName: string;
  })[];
  readonly fillers: readonly (Owned & {
    readonly column: string;
    readonly text: string | null;
    readonly generated: string;
    readonly identity: string;
  })[];
}

/** Statements that make tables with the columns, nullability and keys of a live database's. */
export async function postgresSchema(
  url: string,
  isWanted: IsWanted,
  root: string,
): Promise<string[]> {
  const { Pool } = loadPg(root);
  const pool = new Pool({
    connectionString: url,
    max: 1,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
  });
  pool.on('error', () => undefined);
  const db = new Kysely<unknown>({ dialect: new PostgresDialect({ pool }) });
  try {
    return await db.transaction().execute(async (tx) => {
      // The server then spells every other name with its schema.
      await sql`SET LOCAL search_path = pg_catalog`.execute(tx);
      // kysely-codegen names the CommonJS twin of this class.
      const { tables } = await new PostgresIntrospector().introspect({ db: tx as never });
      const wanted = tables.filter(({ schema, name }) => isWanted(schema, name));
      return draft(wanted, await readCatalog(tx), isWanted);
    });
  } finally {
    await db.destroy();
  }
}

function loadPg(root: string): typeof pg {
  try {
    return createRequire(join(root, 'package.json'))('pg');
  } catch {
    throw new PullFailure(
      'pull/failed',
      'the package `pg` is not installed',
      'Run `npm install -D pg`.',
    );
  }
}

async function readCatalog(db: Kysely<unknown>): Promise<Catalog> {
  const all = async <Row>(text: string): Promise<Row[]> =>
    (await sql.raw<Row>(text).execute(db)).rows;
  const names = async (text: string): Promise<Set<string>> =>
    new Set((await all<Owned>(text)).map(({ name }) => name));
  const owner = 'n.nspname AS schema, c.relname AS name';
  const joined = (id: string): string =>
    `JOIN pg_class c ON c.oid = ${id} JOIN pg_namespace n ON n.oid = c.relnamespace`;
  return {
    builtIns: await names(
      `SELECT typname AS name FROM pg_type WHERE typnamespace = 'pg_catalog'::regnamespace`,
    ),
    keywords: await names(`SELECT word AS name FROM pg_get_keywords() WHERE catcode <> 'U'`),
    enums: await all(`
      SELECT nspname AS schema, typname AS name, array_agg(enumlabel::text ORDER BY enumsortorder) AS labels
      FROM pg_enum JOIN pg_type t ON t.oid = enumtypid JOIN pg_namespace n ON n.oid = typnamespace
      GROUP BY 1, 2 ORDER BY 1, 2`),
    keys: await all(`
      SELECT DISTINCT ${owner}, indisprimary AS "isPrimary", ARRAY(
        SELECT attname::text FROM unnest(indkey::int2[]) WITH ORDINALITY AS k (number, place)
        JOIN pg_attribute ON attrelid = indrelid AND attnum = number WHERE place <= indnkeyatts ORDER BY place
      ) AS columns
      FROM pg_index ${joined('indrelid')}
      WHERE indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL ORDER BY 3 DESC, 4`),
    references: await all(`
      SELECT ${owner}, pg_get_constraintdef(k.oid) AS text, tn.nspname AS "toSchema", t.relname AS "toName"
      FROM pg_constraint k ${joined('conrelid')}
      JOIN pg_class t ON t.oid = confrelid JOIN pg_namespace tn ON tn.oid = t.relnamespace
      WHERE contype = 'f' ORDER BY 1, 2, 3`),
    fillers: await all(`
      SELECT ${owner}, attname AS column, pg_get_expr(adbin, adrelid) AS text, attgenerated AS generated, attidentity AS identity
      FROM pg_attribute ${joined('attrelid')} LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
      WHERE atthasdef OR attidentity <> ''`),
  };
}

function draft(tables: readonly TableMetadata[], catalog: Catalog, isWanted: IsWanted): string[] {
  const quoted = (name: string): string =>
    /^[a-z_][a-z\d_]*$/.test(name) && !catalog.keywords.has(name)
      ? name
      : `"${name.replaceAll('"', '""')}"`;
  const nameOf = ({
    schema = 'public',
    name,
  }: {
    schema?: string | undefined;
    name: string;
  }): string => `${quoted(schema)}.${quoted(name)}`;
  const sorted = tables.toSorted((left, right) => compareText(nameOf(left), nameOf(right)));
  const drafted = new Set(sorted.map(nameOf));
  const enums = catalog.enums.filter(({ schema, name }) => isWanted(schema, name));
  const enumNames = new Set(enums.map(nameOf));
  const fillers = new Map(catalog.fillers.map((one) => [`${nameOf(one)} ${one.column}`, one]));

  function columnOf(table: TableMetadata, column: ColumnMetadata): string {
    const own = nameOf({ schema: column.dataTypeSchema, name: column.dataType });
    const known = enumNames.has(own)
      ? own
      : catalog.builtIns.has(column.dataType)
        ? quoted(column.dataType)
        : undefined;
    const type = `${known ?? 'text'}${column.isArray ? '[]' : ''}`;
    const { text, generated, identity } = fillers.get(`${nameOf(table)} ${column.name}`) ?? {};
    // It has a value of the column's type, and calls none of the database's own functions.
    const standIn = `(coalesce(NULL::${type}))`;
    const filler = generated
      ? `GENERATED ALWAYS AS ${standIn} STORED`
      : identity
        ? `GENERATED ${identity === 'a' ? 'ALWAYS' : 'BY DEFAULT'} AS IDENTITY`
        : text && `DEFAULT ${PLAIN_DEFAULT.exec(text)?.[0] ?? standIn}`;
    const isSerial = /^nextval\(/.test(text ?? '') && /^int[248]$/.test(type) && !column.isNullable;
    const parts = [
      quoted(column.name),
      type,
      !column.isNullable && 'NOT NULL',
      isSerial ? 'GENERATED BY DEFAULT AS IDENTITY' : filler,
    ];
    const notes = [column.comment, !known && `Its real type is ${own}.`].filter(Boolean).join(' ');
    return `${notes && `-- ${notes.replace(/\s+/g, ' ')}\n  `}${parts.filter(Boolean).join(' ')}`;
  }

  function tableOf(table: TableMetadata): string {
    const keys = catalog.keys
      .filter((key) => !table.isView && nameOf(key) === nameOf(table))
      .map(
        ({ isPrimary, columns }) =>
          `${isPrimary ? 'PRIMARY KEY' : 'UNIQUE'} (${columns.map(quoted).join(', ')})`,
      );
    const lines = [...table.columns.map((column) => columnOf(table, column)), ...keys];
    return `${table.isView ? '-- A view.\n' : ''}CREATE TABLE ${nameOf(table)} (\n  ${lines.join(',\n  ')}\n);`;
  }

  const schemas = new Set([...enums, ...sorted].map(({ schema = 'public' }) => schema));
  schemas.delete('public');
  return [
    ...[...schemas].map((schema) => `CREATE SCHEMA IF NOT EXISTS ${quoted(schema)};`),
    ...enums.map((one) => {
      const labels = one.labels.map((label) => `'${label.replaceAll("'", "''")}'`);
      return `CREATE TYPE ${nameOf(one)} AS ENUM (${labels.join(', ')});`;
    }),
    ...sorted.map(tableOf),
    // External objects are made first, so they cannot refer to the project's own.
    ...catalog.references
      .filter(
        (one) =>
          drafted.has(nameOf(one)) &&
          drafted.has(nameOf({ schema: one.toSchema, name: one.toName })),
      )
      .map((one) => `ALTER TABLE ${nameOf(one)} ADD ${one.text};`),
  ];
}
