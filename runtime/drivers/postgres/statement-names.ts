import { randomName } from './random-name.js';

const MOST_PREPARED = 1000;

/** The names of one pool's prepared statements. */
export class StatementNames {
  /** Behind a pooler, a name that another process uses too could run that one's statement. */
  readonly #prefix = `tenon_${randomName()}_`;
  readonly #names = new Map<string, string>();
  #count = 0;

  /** Empty once there are many, since each holds memory in every connection's server process. */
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
