import type { SqlStatement } from '../../database/driver.js';

export interface OpenRequest {
  readonly kind: 'open';
  readonly name: string;
  /** Identifies this client among those that have the database open. */
  readonly client: string;
  readonly busyTimeoutMs: number;
}

/** From the page to its worker, which answers each in order. */
export type WorkerRequest =
  | OpenRequest
  | {
      readonly kind: 'execute';
      readonly statement: SqlStatement;
      readonly parameters: readonly unknown[];
    }
  | { readonly kind: 'close' };

/** An error as plain data, because structured cloning would drop its code. */
export interface WorkerFailure {
  readonly name: string;
  readonly message: string;
  readonly resultCode: unknown;
}

export type WorkerReply = { readonly result: unknown } | { readonly failure: WorkerFailure };

/** Sent between the clients of a database. Tabs may run different releases, so only add to this. */
export type TabMessage =
  | { readonly kind: 'waiting'; readonly client: string }
  | { readonly kind: 'committed'; readonly tables: readonly string[] | undefined };

/** The name of a database's lock or channel, which every release must spell alike. */
export function sharedName(database: string, ...parts: readonly string[]): string {
  return ['tenon', database, ...parts].map(encodeURIComponent).join('/');
}

export const IN_MEMORY = ':memory:';
