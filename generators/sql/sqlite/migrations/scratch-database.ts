import { withStringsRequoted } from '../../../../runtime/database/migrate/misquoted-strings.js';
import { structureOf, type Structure } from '../../../../runtime/database/migrate/structure.js';
import type { DatabaseIr } from '../../../ir/database.js';
import type { MigrationsIr, MigrationStatement } from '../../../ir/migrations.js';
import type { ReplayFailure } from '../../migrations/replay.js';
import { openEngine, type Engine } from '../engine.js';

/** What SQLite, Android and migration tools keep for themselves. */
const BOOKKEEPING =
  /^(sqlite_|_tenon_|(android_metadata|room_master_table|goose_db_version|schema_migrations)$)/i;
const SHADOW = /^(.*)_(content|segments|segdir|docsize|stat|data|idx|config|node|parent|rowid)$/;

export const SCHEMA_QUERY =
  'SELECT tbl_name, sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY rowid';

/** The app's own `CREATE` statements among the rows of `SCHEMA_QUERY`, tables first. */
export function ownStatements(rows: readonly Record<string, unknown>[]): string[] {
  const entries = rows.map((row) => ({ table: String(row['tbl_name']), sql: String(row['sql']) }));
  const virtual = entries
    .filter(({ sql }) => /^CREATE VIRTUAL/i.test(sql))
    .map(({ table }) => table);
  const own = entries
    .filter(
      ({ table }) => !BOOKKEEPING.test(table) && !virtual.includes(SHADOW.exec(table)?.[1] ?? ''),
    )
    .map(({ sql }) => sql);
  const isTable = (sql: string): boolean => /^CREATE (VIRTUAL )?TABLE/i.test(sql);
  return [...own.filter(isTable), ...own.filter((sql) => !isTable(sql))];
}

/** A database in memory with no rows, on which migrations are tried. */
export class ScratchDatabase {
  readonly engine: Engine;
  readonly #declared: Structure;
  readonly #external: ReadonlySet<string>;

  private constructor(engine: Engine, declared: Structure, external: ReadonlySet<string>) {
    this.#external = external;
    this.engine = engine;
    this.#declared = declared;
  }

  static async open({ functions, setup, external }: DatabaseIr): Promise<ScratchDatabase> {
    const engine = await openEngine(functions);
    engine.run('PRAGMA foreign_keys = OFF');
    for (const { sql } of external?.setup ?? []) engine.run(sql);
    const others = new Set(ownStatements(engine.rows(SCHEMA_QUERY)));
    return new ScratchDatabase(engine, structureOf(setup.map(({ sql }) => sql)), others);
  }

  get statements(): string[] {
    return ownStatements(this.engine.rows(SCHEMA_QUERY)).filter((sql) => !this.#external.has(sql));
  }

  get structure(): Structure {
    return structureOf(this.statements);
  }

  /** Stops at the first statement that fails. */
  run(statements: readonly MigrationStatement[]): ReplayFailure | undefined {
    for (const statement of statements) {
      const message = this.#runOne(statement.sql, statement.at.path.endsWith('.sqm'));
      if (message === undefined) continue;
      return { statement, message, isMissingTable: message.includes('no such table') };
    }
    return undefined;
  }

  migrate(migrations: MigrationsIr): ReplayFailure | undefined {
    return this.run(migrations.flatMap(({ statements }) => statements));
  }

  #runOne(sql: string, requotes: boolean): string | undefined {
    const message = this.engine.run(sql)?.message;
    if (message === undefined || !requotes) return message;
    const fixed = withStringsRequoted(sql, message, this.#declared);
    return fixed === undefined ? message : this.#runOne(fixed, requotes);
  }
}

/** A database with the schema that `sql.files` declares. */
export async function openDeclared(database: DatabaseIr): Promise<ScratchDatabase> {
  const scratch = await ScratchDatabase.open(database);
  scratch.run(database.setup.filter(({ kind }) => kind === 'schema'));
  return scratch;
}
