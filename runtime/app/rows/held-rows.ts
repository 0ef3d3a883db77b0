import type { Session } from '../../database/session.js';
import { KeyValueScope } from '../storage/values.js';
import { idOf, isNullKey, type Key, type NamedCells } from './cells.js';
import { addLinks, linkedTo, removeLinks } from './links.js';

/** A row that cannot go into its table yet: it lacks a required column, its parent or its address. */
export interface HeldRow {
  readonly values: NamedCells;
  /** The other columns' defaults. Empty if the row is stored; absent if it lacks a required column. */
  readonly defaults?: NamedCells | undefined;
  /** A write brought it, so eviction must keep it. */
  readonly isLocal?: boolean | undefined;
  /** A row of the user's has its address. */
  readonly isBlocked?: boolean | undefined;
  /** When it last came, in milliseconds. */
  readonly at?: number | undefined;
}

/** One table's held rows, by the id of their key, indexed by what each is waiting for. */
export class HeldRows extends KeyValueScope<HeldRow> {
  readonly #table: string;
  readonly #foreignKeys: readonly (readonly string[])[];
  #isIndexed = false;

  constructor(table: string, foreignKeys: readonly (readonly string[])[]) {
    super(`held:${table}`, table);
    this.#table = table;
    this.#foreignKeys = foreignKeys;
  }

  override async set(tx: Session, records: readonly (readonly [string, HeldRow])[]): Promise<void> {
    await super.set(tx, records);
    await this.#index(tx, records);
  }

  override async delete(tx: Session, ids: readonly string[]): Promise<void> {
    await super.delete(tx, ids);
    await this.#unlink(tx, ids);
  }

  /** The rows that refer, by these columns, to one of the keys. */
  async referringTo(
    tx: Session,
    columns: readonly string[],
    keys: () => readonly Key[],
  ): Promise<Map<string, HeldRow>> {
    if (await this.isEmpty(tx)) return new Map();
    // The first release held rows without an index, and may still be open in another tab.
    if (!this.#isIndexed) {
      await this.#index(tx, [...(await this.all(tx))]);
      tx.afterCommit(() => (this.#isIndexed = true));
    }
    return this.#linkedTo(
      tx,
      keys().map((key) => this.#awaited(columns, key)),
    );
  }

  blocked(session: Session): Promise<Map<string, HeldRow>> {
    return this.#linkedTo(session, [this.#awaited([], 'address')]);
  }

  async #linkedTo(session: Session, targets: readonly string[]): Promise<Map<string, HeldRow>> {
    const { length } = this.#source('');
    const ids = (await linkedTo(session, targets)).map((source) => source.slice(length));
    return this.getMany(session, ids);
  }

  async #index(tx: Session, records: readonly (readonly [string, HeldRow])[]): Promise<void> {
    const links = records.flatMap(([id, { values, isBlocked }]) => {
      const targets = this.#foreignKeys.flatMap((columns) => {
        const key = columns.map((column) => values[column]);
        return isNullKey(key) ? [] : this.#awaited(columns, key.length === 1 ? key[0] : key);
      });
      if (isBlocked) targets.push(this.#awaited([], 'address'));
      return targets.map((target) => [target, this.#source(id)] as const);
    });
    await this.#unlink(
      tx,
      records.map(([id]) => id),
    );
    await addLinks(tx, links);
  }

  #unlink(tx: Session, ids: readonly string[]): Promise<void> {
    return removeLinks(
      tx,
      ids.map((id) => this.#source(id)),
    );
  }

  #awaited(columns: readonly string[], key: Key): string {
    return JSON.stringify([this.#table, columns, idOf(key)]);
  }

  #source(id: string): string {
    return `held ${this.#table} ${id}`;
  }
}
