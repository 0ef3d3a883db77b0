import Database from 'better-sqlite3';
import { join } from 'node:path';
import { seeded, times } from './seeded.js';
import { createProject, type Files } from './workspace.js';

const COLUMNS = ['TEXT', 'TEXT NOT NULL', 'INTEGER', 'INTEGER NOT NULL', 'REAL'];

interface SeededTable {
  readonly table: string;
  readonly create: string;
  readonly queries: readonly (readonly [name: string, sql: string])[];
}

/** A table for every ten statements. */
function seededTables(statements: number): SeededTable[] {
  const dice = seeded();
  return times(statements / 10, (n) => {
    const [table, parent] = [`entity${n}`, `entity${dice.below(n + 1)}`];
    const columns = times(8, (column) => `field${column} ${dice.pick(COLUMNS)}`).join(', ');
    return {
      table,
      create: `CREATE TABLE ${table} (id INTEGER PRIMARY KEY, parent_id INTEGER REFERENCES ${parent} (id), name TEXT NOT NULL, ${columns});`,
      queries: Object.entries(queriesOn(table, parent)),
    };
  });
}

function sqlFiles(tables: readonly SeededTable[]): Files {
  return Object.fromEntries(
    tables.map(({ table, create, queries }) => [
      `sql/${table}.sql`,
      [create, ...queries.map(([name, sql]) => `-- name: ${name}\n${sql};`)].join('\n\n'),
    ]),
  );
}

export function createPostgresProject(statements: number): string {
  return createProject({
    'codegen.ts': "export default { sql: { dialect: 'postgres' } };",
    ...sqlFiles(seededTables(statements)),
  });
}

/** For SQLite, laid out both for Tenon and for TypeSQL. */
export function createSqlProject(statements: number): string {
  const tables = seededTables(statements);
  const typesql = {
    databaseUri: 'schema.db',
    sqlDir: 'typesql',
    outDir: 'peer',
    client: 'better-sqlite3',
  };
  const files: Files = {
    'codegen.ts': 'export default {};',
    'typesql.json': JSON.stringify(typesql),
    ...sqlFiles(tables),
  };
  for (const { table, queries } of tables) {
    for (const [name, sql] of queries) files[`typesql/${table}-${name}.sql`] = sql;
  }
  const root = createProject(files);
  // TypeSQL reads the schema from a database, whose making is not counted against it.
  new Database(join(root, 'schema.db'))
    .exec(`BEGIN; ${tables.map(({ create }) => create).join('')} COMMIT;`)
    .close();
  return root;
}

function queriesOn(table: string, parent: string): Record<string, string> {
  const fields = times(8, (column) => `field${column}`);
  return {
    byId: `SELECT * FROM ${table} WHERE id = :id`,
    page: `SELECT id, name, field0 FROM ${table} ORDER BY name LIMIT :size OFFSET :start`,
    search: `SELECT id, name FROM ${table} WHERE name LIKE :pattern AND field1 IS NOT NULL`,
    joined: `SELECT c.id, c.name, p.name AS parent_name FROM ${table} c LEFT JOIN ${parent} p ON p.id = c.parent_id WHERE c.id > :after`,
    totals: `SELECT parent_id, count(*) AS total, max(field2) AS most FROM ${table} GROUP BY parent_id`,
    nested: `SELECT c.id, (SELECT count(*) FROM ${parent} p WHERE p.id = c.parent_id) AS parents FROM ${table} c`,
    recent: `WITH recent AS (SELECT id, name FROM ${table} ORDER BY id DESC LIMIT 10) SELECT id, coalesce(name, '') AS label FROM recent`,
    add: `INSERT INTO ${table} (name, ${fields.join(', ')}) VALUES (:name, :${fields.join(', :')})`,
    rename: `UPDATE ${table} SET name = :name WHERE id = :id`,
    remove: `DELETE FROM ${table} WHERE id = :id`,
  };
}
