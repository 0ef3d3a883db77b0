import { sessionOf } from '../database/bind-queries.js';
import { connectDatabase, type ConnectOptions } from '../database/connect-database.js';
import type { StoredFunction } from '../database/define-function.js';
import type { Awaitable, Driver, SqlResult } from '../database/driver.js';
import { dialectOf } from '../database/dialect.js';
import type { Schema } from '../database/schema.js';
import { noteQueries, NOTES_SCHEMA, type NotesDatabase, type NotesTransaction } from './notes.js';

/** The driver under test. */
export interface ConformanceSubject {
  /** A new client of the database with this name, which is empty the first time. */
  open(name: string): Awaitable<Driver>;
  /** Whether a database outlives its client. @defaultValue `true` */
  readonly persistent?: boolean;
  /** Whether two clients can have one database open at once. @defaultValue that of `persistent` */
  readonly shared?: boolean;
}

export type Outcome = 'passed' | 'skipped';

/** One case's body. It gives `'skipped'` when the driver lacks what it is about. */
export type Check = (trial: Trial) => Promise<Outcome>;

interface OpenOptions extends ConnectOptions {
  readonly schema?: Partial<Schema>;
  readonly functions?: Record<string, StoredFunction>;
}

/** One case's database, and the clients that it has opened. */
export class Trial {
  readonly persistent: boolean;
  readonly shared: boolean;
  readonly #subject: ConformanceSubject;
  readonly #name = `tenon_${Math.random().toString(36).slice(2)}`;
  readonly #opened: NotesDatabase[] = [];
  #driver: Driver | undefined;

  constructor(subject: ConformanceSubject) {
    this.#subject = subject;
    this.persistent = subject.persistent ?? true;
    this.shared = subject.shared ?? this.persistent;
  }

  /** The driver of the latest client. */
  get driver(): Driver {
    if (!this.#driver) throw new Error('No client is open yet.');
    return this.#driver;
  }

  async open({ schema, functions = {}, ...options }: OpenOptions = {}): Promise<NotesDatabase> {
    const driver = (this.#driver = await this.#subject.open(this.#name));
    const { dialect } = driver;
    const db = await connectDatabase<NotesDatabase>(driver, options, {
      schema: { ...NOTES_SCHEMA, dialect, ...schema },
      queries: { notes: noteQueries(dialect) },
      functions: driver.defineFunction ? functions : {},
    });
    this.#opened.push(db);
    return db;
  }

  async close(): Promise<void> {
    for (const db of this.#opened) await db.close();
  }
}

export async function rawRows(
  db: NotesTransaction,
  sql: string,
  values: readonly unknown[] = [],
  width = 0,
): Promise<SqlResult['rows']> {
  const session = sessionOf(db);
  return (await session.execute({ sql: dialectOf(session).placeholders(sql), width }, values)).rows;
}
