import type { CompiledQuery, DatabaseConnection, QueryResult, TransactionSettings } from 'kysely';
import { dialectOf } from '../../database/dialect.js';
import type { Session } from '../../database/session.js';
import { writtenTables } from './written-tables.js';

const ROLL_BACK = Symbol('roll back');

/** For each query whose values are converted, how to read those of its rows. */
export const decoders = /* @__PURE__ */ new WeakMap<
  object,
  (key: string, stored: unknown) => unknown
>();

/** A Kysely connection that runs its statements and transactions through a Tenon session. */
export class SessionConnection implements DatabaseConnection {
  /** The open transaction's session, while there is one. */
  session: Session;
  #end: ((commit: boolean) => Promise<void>) | undefined;

  constructor(session: Session) {
    this.session = session;
  }

  async executeQuery<Row>(compiled: CompiledQuery): Promise<QueryResult<Row>> {
    const writes = writtenTables(compiled);
    const { columns, rows, changes, lastInsertId } = await this.session.execute(
      { name: 'kysely', sql: compiled.sql, once: true, ...(writes && { writes }) },
      compiled.parameters,
    );
    const decode = decoders.get(compiled.query);
    return {
      rows: rows.map(
        (row) =>
          Object.fromEntries(
            columns.map((key, at) => [key, decode ? decode(key, row[at]) : row[at]]),
          ) as Row,
      ),
      ...(writes && { numAffectedRows: BigInt(changes) }),
      ...(writes && dialectOf(this.session).hasLastInsertId && { insertId: BigInt(lastInsertId) }),
    };
  }

  /** Reads all rows first: an open cursor would hold up every other call. */
  async *streamQuery<Row>(compiled: CompiledQuery): AsyncIterableIterator<QueryResult<Row>> {
    yield await this.executeQuery<Row>(compiled);
  }

  async begin({ accessMode, isolationLevel }: TransactionSettings): Promise<void> {
    const outer = this.session;
    await new Promise<void>((begun, failed) => {
      const running = outer.transaction(
        (inside) =>
          new Promise<void>((commit, rollBack) => {
            this.session = inside;
            this.#end = async (commits) => {
              this.session = outer;
              if (commits) commit();
              else rollBack(ROLL_BACK);
              await running.catch((error: unknown) => error === ROLL_BACK || Promise.reject(error));
            };
            begun();
          }),
        { readOnly: accessMode === 'read only' },
      );
      running.catch(failed);
    });
    const sql = isolationLevel && dialectOf(outer).setIsolation?.(isolationLevel);
    if (sql) await this.session.execute({ sql });
  }

  /**
   * Does nothing the second time, because Kysely also asks for a rollback after a failed commit.
   */
  async end(commit: boolean): Promise<void> {
    const end = this.#end;
    this.#end = undefined;
    await end?.(commit);
  }

  async savepoint(command: string, name: string): Promise<void> {
    await this.session.execute({ sql: `${command} "${name.replaceAll('"', '""')}"`, once: true });
  }
}
