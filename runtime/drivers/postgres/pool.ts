import type { TextResult, TextValue } from './backend.js';

/**
 * What Tenon uses of a `Pool` from `pg`. It is spelled out here so that an app on PGlite alone
 * compiles without that package's types.
 */
export interface Pool {
  readonly totalCount: number;
  readonly options?: object;
  connect(): Promise<PoolClient>;
  connect(done: (error: Error | undefined, client: PoolClient | undefined) => void): void;
  on(event: 'error', listener: () => void): unknown;
  end(): Promise<void>;
}

export interface QueryConfig {
  name?: string;
  text: string;
  values?: TextValue[];
}

export interface PoolClient {
  query(config: QueryConfig, values: TextValue[]): Promise<TextResult>;
  query(
    config: QueryConfig,
    values: TextValue[],
    done: (error: Error | null, result: TextResult) => void,
  ): void;
  on(event: 'error', listener: (error: Error) => void): unknown;
  removeListener(event: 'error', listener: (error: Error) => void): unknown;
  release(destroy?: boolean): void;
}

/**
 * A connection outside the pool, for listening and locks. Those last long, and must not use up the
 * pool's connections.
 */
export interface OwnClient {
  /** What the other end gave as its process's id. A pooler makes one up. */
  readonly processID?: number;
  connect(): Promise<unknown>;
  query(config: QueryConfig): Promise<TextResult>;
  on(event: 'error' | 'end', listener: () => void): unknown;
  on(event: 'notification', listener: (notice: { payload?: string }) => void): unknown;
  end(): Promise<void>;
}

/** A client with the pool's settings, not yet connected. */
export function ownClient(pool: Pool): OwnClient {
  const { Client } = pool as Pool & { Client: new (options: unknown) => OwnClient };
  const client = new Client(pool.options);
  // An error that nobody listens for would end the process.
  client.on('error', () => undefined);
  return client;
}

/** Whether a pooler stands between, which may give each transaction another session. */
export async function isPooled(client: OwnClient): Promise<boolean> {
  const { rows } = await client.query({ text: 'SELECT pg_backend_pid()::text AS id' });
  return (rows[0] as { id?: string } | undefined)?.id !== String(client.processID);
}

const keepText = (text: string): string => text;
const AS_TEXT = { getTypeParser: () => keepText };

/** The values are passed separately, because `pg` copies this object key by key on each call. */
export function queryConfig(sql: string, name = ''): QueryConfig {
  // The extended protocol takes one statement at a time, as PGlite and SQLite do.
  const config = name
    ? { name, text: sql, rowMode: 'array', types: AS_TEXT }
    : { queryMode: 'extended', text: sql, rowMode: 'array', types: AS_TEXT };
  return config;
}

/** The key of the advisory lock whose name is the first parameter. */
export const LOCK_KEY = `hashtextextended('tenon ' || coalesce(current_schema(), '') || ' ' || $1, 0)`;
