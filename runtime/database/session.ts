import type {
  Awaitable,
  ChangeListener,
  Isolation,
  SqlDialect,
  SqlResult,
  SqlStatement,
} from './connection.js';
import type { Outcome } from './sessions/shortcut.js';

/** A statement with what Tenon needs to report on it. */
export interface SessionStatement extends SqlStatement {
  /** How errors name it, such as `dessertQueries.insert`. */
  readonly name?: string;
  /** The tables that it writes to; watchers of all that those affect are told on commit. */
  readonly writes?: readonly string[] | 'all';
}

/** The second argument of `db.transaction`. */
export interface TransactionSettings {
  /** SQLite's transactions are always serializable. @defaultValue the server's */
  readonly isolation?: Isolation | undefined;
  /** It reads from one snapshot, takes no write lock, and fails on a write. */
  readonly readOnly?: boolean | undefined;
  /**
   * How many more times to run the callback after a `conflict`. A nested transaction is never run
   * again by itself, since the conflict is the outermost one's.
   * @defaultValue `0`
   */
  readonly retries?: number | undefined;
}

export interface TransactionOptions extends TransactionSettings {
  /** Enforces `readOnly`. Tenon's own reads need no such check, and save its statements. */
  readonly refusesWrites?: boolean | undefined;
  /** On a pool too, it starts only when the earlier ones that asked for this have ended. */
  readonly inOrder?: boolean;
  /** What to run around the outermost transaction, on its connection. */
  readonly before?: (session: Session) => Promise<unknown>;
  readonly after?: string;
}

/** Runs one statement as `execute` does, and may change `values`. */
export type Runner<Result> = (values: unknown[]) => Awaitable<Result>;

/** What stands behind a `db` or a `tx`, for the rest of the runtime. Not for apps. */
export interface Session {
  readonly dialect: SqlDialect;
  /** Gives the result at once, or throws at once, when the driver is synchronous and free. */
  execute(statement: SessionStatement, parameters?: readonly unknown[]): Awaitable<SqlResult>;
  /** For a statement that may run many times. Its `width` decides which outcome it has. */
  prepare<Result extends Outcome>(statement: SessionStatement): Runner<Result>;
  /** Reads a statement's rows in batches. Other calls may run between two batches. */
  iterate(
    statement: SessionStatement,
    parameters: readonly unknown[],
  ): AsyncIterable<SqlResult['rows']>;
  /** Commits when `work` resolves and rolls back when it throws. Inside another, a savepoint. */
  transaction<Result>(
    work: (session: Session) => Awaitable<Result>,
    options?: TransactionOptions,
  ): Promise<Result>;
  /** Runs `work` as part of this transaction, so that its calls on the outer `db` join it. */
  enter<Result>(work: () => Awaitable<Result>): Promise<Result>;
  /** Runs `hook` after the outermost commit, never after a rollback; at once outside of any. */
  afterCommit(hook: () => void): void;
  /** False once the transaction has ended, or the database is closed. */
  readonly isOpen: boolean;
  readonly database: DatabaseHandle;
}

/** An open database as a whole. */
export interface DatabaseHandle {
  /** The session behind `db`. */
  readonly root: Session;
  /** Calls `listener` once for each commit that wrote, here or in another client. */
  onChange(listener: ChangeListener): () => void;
  /** Runs `work` so that its calls never join a transaction that the caller is inside. */
  detached<Result>(work: () => Result): Result;
  /** The driver's lock; with a driver that has none, one that holds for this `db` only. */
  tryLock(name: string): Promise<(() => Awaitable<void>) | undefined>;
}

/** A part of the runtime that keeps `_tenon_` tables. */
export interface Component {
  readonly name: string;
  /** The steps that lead to version 1, to version 2, and so on. Only ever append. */
  readonly versions: readonly (readonly UpgradeStep[])[];
}

/** A statement, or a function for what SQL cannot do, such as changing the shape of stored JSON. */
export type UpgradeStep = string | ((tx: Session) => Promise<void>);
