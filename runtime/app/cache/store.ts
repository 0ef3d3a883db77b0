import { dialectOf } from '../../database/dialect.js';
import type { Session } from '../../database/session.js';
import { observed, type CallHooks, type Invoked } from '../../transport/hooks.js';
import type { CallOptions } from '../../transport/options.js';
import type { Emit } from '../events.js';
import { RepositoryError } from '../repository-error.js';
import { idOf, type Key, type NamedCells } from '../rows/cells.js';
import { takeDisplaced } from '../rows/displaced.js';
import { removeRow, type Removed } from '../rows/remove-rows.js';
import { connectTables, type TableAccess } from '../rows/table.js';
import type { EntrySpec, Plan, TableSpec } from '../spec.js';
import type { Touched } from './journal.js';
import type { Overlay } from './overlay.js';
import { pack, type Packed } from './pack.js';
import { abortWith } from '../../values/abort.js';

type Client = Record<string, (args: unknown, options: CallOptions) => Promise<unknown>>;

/** The cache of one app: its tables, its clients, and what is under way. */
export class Store {
  readonly db: object;
  readonly session: Session;
  readonly tables: ReadonlyMap<string, TableAccess>;
  /** Parents first. */
  readonly order: readonly TableAccess[];
  overlay: Overlay | undefined;
  /** Tells the app's extensions, if it has any. */
  emit: Emit | undefined;
  /** Counts the writes that were stored here. A request is shared only while it stays the same. */
  writeCount = 0;
  readonly #apis: Readonly<Record<string, unknown>>;
  readonly #underWay = new Set<(reason: Error) => void>();
  #endedBy: Error | undefined;

  constructor(
    db: object,
    session: Session,
    tables: readonly TableSpec[],
    apis: Readonly<Record<string, unknown>>,
  ) {
    this.db = db;
    this.session = session;
    this.tables = connectTables(tables, dialectOf(session));
    this.order = [...this.tables.values()];
    this.#apis = apis;
  }

  get isClosed(): boolean {
    return this.#endedBy !== undefined;
  }

  /** Runs work that a sign-out or closing cuts short, even when a client ignores its signal. */
  interruptible<Value>(work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      if (this.#endedBy) throw this.#endedBy;
      const aborter = new AbortController();
      const interrupt = (reason: Error): void => {
        reject(reason);
        abortWith(aborter, reason);
      };
      this.#underWay.add(interrupt);
      void work(aborter.signal)
        .then(resolve, reject)
        .finally(() => this.#underWay.delete(interrupt));
    });
  }

  interrupt(kind: 'signed-out' | 'closed'): void {
    const reason = new RepositoryError(kind);
    if (kind === 'closed') this.#endedBy = reason;
    this.writeCount++;
    for (const interrupt of [...this.#underWay]) interrupt(reason);
    this.#underWay.clear();
  }

  table(name: string): TableAccess {
    return this.tables.get(name) as TableAccess;
  }

  async call(
    { api, method }: EntrySpec,
    args: unknown,
    given: CallOptions,
    hooks?: Omit<CallHooks, 'onResponse'>,
  ): Promise<Invoked<unknown>> {
    const client = this.#apis[api] as Client;
    if (typeof client[method] !== 'function')
      throw new TypeError(`The client of \`${api}\` has no method \`${method}\`.`);
    const [options, withHead] = observed(given, hooks);
    return withHead(await client[method](args, options));
  }

  pack(
    plan: Plan | undefined,
    value: unknown,
    given?: NamedCells,
    subjectAt?: readonly string[],
  ): Packed {
    return pack(plan, value, this.tables, given, subjectAt);
  }

  /** Removes a row that the server has deleted, and notes all that went in `touched`. */
  async remove(tx: Session, table: TableAccess, key: Key, touched: Touched): Promise<void> {
    await this.noteGone(tx, await removeRow(tx, table, key), touched);
    await this.#forget(tx, table, key, touched);
    await takeDisplaced(tx, this.tables, table, idOf(key));
  }

  /** Notes rows that are gone for good. */
  async noteGone(tx: Session, removed: readonly Removed[], touched: Touched): Promise<void> {
    for (const { table: name, values, unlinked } of removed) {
      const table = this.tables.get(name);
      if (table?.isModel && !unlinked)
        await this.#forget(tx, table, table.keyOf(table.toCells(values)), touched);
    }
  }

  async #forget(tx: Session, table: TableAccess, key: Key, touched: Touched): Promise<void> {
    (touched[`gone ${table.name}`] ??= []).push(idOf(key));
    await this.overlay?.forget(tx, table, key);
  }
}

/** The `parent` columns that an entry takes from its arguments. */
export function parentValues({ parent }: EntrySpec, args: unknown): NamedCells | undefined {
  return parent?.(args as never, undefined as never) as NamedCells | undefined;
}
