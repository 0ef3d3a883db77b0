import type { Extension, PGlite as PGliteInstance } from '@electric-sql/pglite';
import type { TextCache } from '../../ir/stage-context.js';
import { quoteName } from '../text/tokens.js';
import { packEmptyDatabase, readShipped, startPglite } from './empty-database.js';
import type { Packages } from './packages.js';
import { TYPE_NAMES } from './schema/read-catalog.js';
import { limitTime, MOST_SECONDS } from './time-limit.js';

/** Why PostgreSQL refuses a statement. */
export interface EngineError {
  readonly code: string;
  readonly message: string;
  readonly hint?: string | undefined;
  readonly detail?: string | undefined;
  /** Counts characters from 1. */
  readonly position?: number | undefined;
}

/** What PostgreSQL says that a statement takes and gives. Types are named as in the catalog. */
export interface Description {
  readonly parameters: readonly string[];
  readonly columns: readonly { readonly name: string; readonly type: string }[];
}

const CREATE_EXTENSION = /\bcreate\s+extension\s+(?:if\s+not\s+exists\s+)?"?([\w-]+)/gi;
const NO_MATCHING_CONSTRAINT = '42P10';
/** Not one of PostgreSQL's codes: Tenon has stopped the statement. */
export const STOPPED = 'stopped';
const TOO_SLOW: EngineError = {
  code: STOPPED,
  message: `This statement was stopped at the limit of ${MOST_SECONDS} seconds`,
};

/** A PGlite in memory. */
export class Engine {
  readonly #pglite: PGliteInstance;
  readonly #wasStopped: () => boolean;
  /** The statements that an earlier engine was stopped in. They fail without running. */
  readonly endless = new Set<string>();
  #typeNames: Promise<Map<number, string>> | undefined;

  #searchPath: readonly string[] = ['public'];

  constructor(pglite: PGliteInstance) {
    this.#pglite = pglite;
    this.#wasStopped = limitTime(pglite);
  }

  /** A statement has run for too long. It is in `endless`, and every further call throws. */
  get isStopped(): boolean {
    return this.#wasStopped();
  }

  async rows<Row>(sql: string, ...values: unknown[]): Promise<Row[]> {
    return (await this.#pglite.query<Row>(sql, values)).rows;
  }

  /**
   * Runs a statement. Roles and collations belong to the server and not the schema, so a missing one
   * is created first.
   */
  async run(sql: string): Promise<EngineError | undefined> {
    if (this.endless.has(sql)) return TOO_SLOW;
    const engineError = await this.#pglite.exec(sql).then(
      () => undefined,
      (error: unknown) => {
        if (!this.isStopped) return toEngineError(error);
        this.endless.add(sql);
        throw error;
      },
    );
    return engineError && (await this.#supply(engineError)) ? this.run(sql) : engineError;
  }

  /** Whether it could create a stand-in for what the error says is missing. */
  async #supply({ message }: EngineError): Promise<boolean> {
    const role = /^role "(.*)" does not exist$/s.exec(message)?.[1];
    const collation = /^collation "(?:pg_catalog\.)?(.*)" for encoding .* does not exist$/s.exec(
      message,
    )?.[1];
    // Only a locale's name, such as `en_US.utf8` or `de-x-icu`, is the server's.
    const isLocale =
      collation !== undefined && /^[a-z]{2,3}([-_.@]|$)|^C\.|^unicode$/.test(collation);
    const sql =
      role !== undefined
        ? `CREATE ROLE ${quoteName(role)}`
        : isLocale && `CREATE COLLATION pg_catalog.${quoteName(collation)} FROM "C"`;
    return (
      !!sql &&
      this.#pglite.exec(sql).then(
        () => true,
        () => false,
      )
    );
  }

  /**
   * Resets the session. The catalog prints dates in the session's time zone, which must be the same
   * on every machine.
   */
  async resetSettings(searchPath = this.#searchPath): Promise<void> {
    this.#searchPath = searchPath;
    const schemas = searchPath.map(quoteName).join(', ');
    await this.#pglite.exec(
      `RESET ALL; RESET ROLE; SET TimeZone = 'UTC'; SET search_path = ${schemas}`,
    );
  }

  /** Only for use once the schema is complete. */
  async describe(sql: string): Promise<Description | EngineError> {
    const names = await (this.#typeNames ??= this.rows<{ oid: number; name: string }>(
      TYPE_NAMES,
    ).then((rows) => new Map(rows.map(({ oid, name }) => [oid, name]))));
    const typeOf = (field: { dataTypeID: number }): string => names.get(field.dataTypeID) ?? 'text';
    try {
      const { queryParams, resultFields } = await this.#pglite.describeQuery(sql);
      return (
        (await this.#planError(sql)) ?? {
          parameters: queryParams.map(typeOf),
          columns: resultFields.map((field) => ({ name: field.name, type: typeOf(field) })),
        }
      );
    } catch (error) {
      const engineError = toEngineError(error);
      return (await this.#supply(engineError)) ? this.describe(sql) : engineError;
    }
  }

  close(): Promise<void> {
    return this.#pglite.close();
  }

  /** Only planning finds an ON CONFLICT that matches no unique index. */
  async #planError(sql: string): Promise<EngineError | undefined> {
    if (!/\bconflict\b/i.test(sql)) return undefined;
    const engineError = await this.run(`EXPLAIN (GENERIC_PLAN) ${sql}`);
    return engineError?.code === NO_MATCHING_CONSTRAINT ? engineError : undefined;
  }
}

function toEngineError(error: unknown): EngineError {
  const { code, message, hint, detail, position } = error as Partial<Record<string, string>>;
  if (code === undefined || message === undefined) throw error;
  // PGlite swallows an overflow of the stack while it parses, and then misses the statement.
  if (message === 'unnamed prepared statement does not exist')
    return { code: '54001', message: 'stack depth limit exceeded' };
  return { code, message, hint, detail, position: position ? Number(position) : undefined };
}

/** The installed extensions that the statements create. PGlite needs their files as it starts. */
export function extensionsOf(statements: readonly string[], packages: Packages): string[] {
  const names = statements
    .flatMap((sql) => [...sql.matchAll(CREATE_EXTENSION)])
    .map(([, name = '']) => name.toLowerCase());
  const needed = new Set(names.includes('earthdistance') ? ['cube', ...names] : names);
  return [...needed].filter((name) => packages.hasExtension(name));
}

/** An empty database's files, for the versions of PGlite that Tenon ships none for. */
const emptyDatabases = new Map<string, Buffer>();

export async function startEngine(
  packages: Packages,
  extensionNames: readonly string[],
  cache: TextCache,
): Promise<Engine> {
  const entry = `PGlite ${packages.pgliteVersion}`;
  const extensions: Record<string, Extension> = {};
  for (const name of extensionNames) {
    const extension = packages.extension(name);
    if (extension !== undefined) extensions[name] = extension;
  }
  const shipped = readShipped(packages.pgliteVersion);
  const stored = shipped ? undefined : cache.read(entry);
  let files = shipped ?? (stored ? Buffer.from(stored, 'base64') : emptyDatabases.get(entry));
  const pglite = await startPglite(packages.pglite(), extensions, files);
  if (!shipped) {
    emptyDatabases.set(entry, (files ??= await packEmptyDatabase(pglite, 1)));
    if (stored === undefined) cache.write(entry, files.toString('base64'));
  }
  const engine = new Engine(pglite);
  await engine.resetSettings();
  return engine;
}
