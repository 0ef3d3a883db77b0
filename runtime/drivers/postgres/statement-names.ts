import { randomName } from './random-name.js';

const MOST_PREPARED = 1000;

/** The names of one pool's prepared statements. */
export class StatementNames {
  /** Random, because behind a pooler a name shared with another process could run its statement. */
  readonly #prefix = `tenon_${randomName()}_`;
  readonly #names = new Map<string, string>();
  #count = 0;

  /**
   * The statement's name. Past a limit it is empty, meaning unprepared, because each prepared
   * statement takes server memory on every connection.
   */
  nameOf(sql: string): string {
    let name = this.#names.get(sql);
    if (name === undefined && this.#names.size < MOST_PREPARED) {
      name = `${this.#prefix}${this.#count++}`;
      this.#names.set(sql, name);
    }
    return name ?? '';
  }

  /** Has every connection prepare the statement anew. */
  forget(sql: string): void {
    this.#names.delete(sql);
  }
}
