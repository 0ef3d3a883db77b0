import type { Awaitable, ReservedConnection, SqlStatement } from '../../database/driver.js';

/** A parameter in PostgreSQL's text format. */
export type TextValue = string | null;

/** A result whose values are still the server's text. */
export interface TextResult {
  readonly command?: string | null;
  readonly rowCount?: number | null;
  readonly fields: readonly { readonly name: string; readonly dataTypeID: number }[];
  readonly rows: unknown[];
}

export interface TextConnection {
  query(statement: SqlStatement, values: TextValue[]): Promise<TextResult>;
}

export type ReservedTextConnection = TextConnection & Omit<ReservedConnection, 'execute'>;

export interface ChannelListener {
  /** Listening has started or restarted. Notifications sent before now were missed. */
  ready(): void;
  message(payload: string): void;
}

/**
 * What differs between a `pg` pool and a PGlite. Both pass values as text, so Tenon's own parsers
 * give the same results on each.
 */
export interface Backend extends TextConnection {
  readonly concurrent: boolean;
  /** The connection is the app's own, and may be back in its pool after any call. */
  readonly isBorrowed?: boolean;
  reserve(): Awaitable<ReservedTextConnection>;
  /** Gives the function that stops listening. */
  listen(channel: string, listener: ChannelListener): () => Promise<void>;
  tryLock(name: string): Awaitable<(() => Awaitable<void>) | undefined>;
  /** Ends the pool, or closes the PGlite. */
  end(): Promise<void>;
}
