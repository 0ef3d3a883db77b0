import type { Session } from '../../database/session.js';
import { batches, repeated, run } from './sql.js';
import { deserialize, serializeWithBlobs } from './tagged-json.js';

const FEW = 8;

/** One scope of `_tenon_values`: records by name. */
export class KeyValueScope<Value> {
  readonly #scope: string;
  /** The name under which watchers hear of its changes. */
  readonly topic: string;

  constructor(scope: string, topic = '_tenon_values') {
    this.#scope = scope;
    this.topic = topic;
  }

  async get(session: Session, name: string): Promise<Value | undefined> {
    return (await this.getMany(session, [name])).get(name);
  }

  async getMany(session: Session, names: readonly string[]): Promise<Map<string, Value>> {
    const found = new Map<string, Value>();
    // Most scopes are empty most of the time.
    if (names.length > FEW && (await this.isEmpty(session))) return found;
    for (const batch of batches(names)) {
      await this.#select(session, `AND name IN (${repeated('?', batch.length)})`, batch, found);
    }
    return found;
  }

  async isEmpty(session: Session): Promise<boolean> {
    const sql = 'SELECT name FROM _tenon_values WHERE scope = ? LIMIT 1';
    return (await run(session, sql, [this.#scope])).length === 0;
  }

  /** Every record, or those whose text holds `containing`. */
  all(session: Session, containing?: string): Promise<Map<string, Value>> {
    if (containing === undefined) return this.#select(session, '');
    return this.#select(session, 'AND value LIKE ?', [`%${containing}%`]);
  }

  async set(session: Session, records: readonly (readonly [string, Value])[]): Promise<void> {
    for (const batch of batches(records)) {
      const values: string[] = [];
      for (const [name, value] of batch) {
        values.push(this.#scope, name, await serializeWithBlobs(value));
      }
      const sql = `INSERT INTO _tenon_values VALUES ${repeated('(?, ?, ?)', batch.length)} ON CONFLICT (scope, name) DO UPDATE SET value = excluded.value`;
      await run(session, sql, values, [this.topic]);
    }
  }

  async delete(session: Session, names: readonly string[]): Promise<void> {
    for (const batch of batches(names)) {
      const sql = `DELETE FROM _tenon_values WHERE scope = ? AND name IN (${repeated('?', batch.length)})`;
      await run(session, sql, [this.#scope, ...batch], [this.topic]);
    }
  }

  async clear(session: Session): Promise<void> {
    await run(session, 'DELETE FROM _tenon_values WHERE scope = ?', [this.#scope], [this.topic]);
  }

  async #select(
    session: Session,
    condition: string,
    values: readonly string[] = [],
    into = new Map<string, Value>(),
  ): Promise<Map<string, Value>> {
    const sql = `SELECT name, value FROM _tenon_values WHERE scope = ? ${condition}`;
    for (const [name, value] of await run(session, sql, [this.#scope, ...values])) {
      into.set(name as string, deserialize(value as string));
    }
    return into;
  }
}
