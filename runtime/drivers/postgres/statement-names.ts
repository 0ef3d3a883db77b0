import { randomName } from './random-name.js';

const MOST_PREPARED = 1000;

/** The names of one pool's prepared statements. */
export class StatementNames {
  /** Random, because behind a pooler a name shared with another process could run its statement. */
  readonly #prefix = `tenon_${randomName()}_`;
  readonly #names = new Map<string, string>();
  #count = 0;
  #mostPrepared = MOST_PREPARED;

  /**
   * The statement's name. Past a limit it is empty, meaning unprepared, because each prepared
   * statement takes server memory on every connection.
   */
  nameOf(sql: string): string {
    let name = this.#names.get(sql);
    if (name === undefined && this.#names.size < this.#mostPrepared) {
      name = `${this.#prefix}${this.#count++}`;
      this.#names.set(sql, name);
    }
    return name ?? '';
  }

  /**
   * Has every connection prepare the statement anew. If the server's session did not have what the
   * connection prepared, a pooler is handing sessions out, and nothing is prepared from now on.
   */
  forget(sql: string, error: unknown): void {
    this.#names.delete(sql);
    if (!/^(26000|42P05)$/.test(String((error as ServerError).code))) return;
    this.#names.clear();
    this.#mostPrepared = 0;
  }
}

export interface ServerError {
  readonly code?: string;
  readonly severity?: string;
  readonly routine?: string;
  readonly where?: string;
}

/**
 * Whether a prepared statement may have failed only because it is out of date: it is gone, or the
 * types of its columns or parameters have been altered. Nothing has run in those cases.
 */
export function mayBeStale(error: unknown): boolean {
  const { code = '', routine, where = '' } = Object(error) as ServerError;
  if (routine === 'RevalidateCachedQuery' || /^(26000|42P05)$/.test(code)) return true;
  return /^(42883|42804|42846)$/.test(code)
    ? where === ''
    : /^22/.test(code) && /\$\d+/.test(where);
}
