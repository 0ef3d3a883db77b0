import type { SqlResult, SqlStatement } from '../../database/driver.js';
import { keywordOf, sqlWords } from '../../database/migrate/sql-words.js';
import { fromEngine } from '../../database/sqlite-values.js';
import { messageOf } from '../../values/thrown.js';
import {
  bindExactly,
  mayBeRounded,
  numberPlaceholders,
  fromTexts,
  queryWithTexts,
  writeWithTexts,
} from './exact-values.js';
import type { ExpoDatabase, ExpoStatement } from './expo-database.js';

const MOST_PREPARED = 500;

/** What is worked out once for a statement's text. */
interface Plan {
  readonly kind: 'query' | 'write' | 'returning' | 'other';
  readonly sql: string;
  readonly count: number;
}

interface Prepared {
  readonly statement: ExpoStatement;
  readonly columns: readonly string[];
}

/** Runs statements, one at a time, and converts values to the types that `Driver` promises. */
export class ExpoConnection {
  readonly #database: ExpoDatabase;
  readonly #isWeb: boolean;
  readonly #plans = new Map<string, Plan>();
  readonly #prepared = new Map<string, Prepared>();

  constructor(database: ExpoDatabase, isWeb: boolean) {
    this.#database = database;
    this.#isWeb = isWeb;
  }

  async execute(statement: SqlStatement, parameters: readonly unknown[]): Promise<SqlResult> {
    try {
      return await this.#execute(statement, parameters);
    } catch (error) {
      throw inSqlitesWords(error);
    }
  }

  async close(): Promise<void> {
    await this.#forget();
    await this.#database.closeAsync();
  }

  async #execute(
    { sql: text, once = false }: SqlStatement,
    parameters: readonly unknown[],
  ): Promise<SqlResult> {
    if (this.#prepared.size >= MOST_PREPARED) await this.#forget();
    const plan = this.#plans.get(text) ?? (await this.#plan(text));
    if (!once) this.#plans.set(text, plan);
    const { kind, sql, count } = plan;
    if (parameters.length !== count)
      throw new RangeError(
        `The statement takes ${count} parameters, and got ${parameters.length}.`,
      );

    let result = await this.#run(sql, parameters, once);
    if (kind === 'returning') result = fromTexts(result);
    else if (kind === 'query' && this.#mayBeInexact(result.rows)) {
      const { columns } = result;
      const again = await this.#run(
        queryWithTexts(sql, columns.length, this.#isWeb),
        parameters,
        once,
      );
      result = { ...fromTexts(again), columns };
    }
    // A change to the schema may give a statement other columns than it had.
    if (/^\s*(ALTER|DROP)\b/im.test(text) && kind === 'other') await this.#forget();

    // The count is taken at the first row, and after any other statement it is an earlier one's.
    const changes =
      kind === 'write' ? result.changes : kind === 'returning' ? result.rows.length : 0;
    if (changes === 0 || !mayBeRounded(result.lastInsertId)) return { ...result, changes };
    const { rows } = await this.#run('SELECT CAST(last_insert_rowid() AS TEXT)', [], false);
    return { ...result, changes, lastInsertId: BigInt(rows[0]?.[0] as string) };
  }

  #mayBeInexact(rows: SqlResult['rows']): boolean {
    const hasBlob = (row: readonly unknown[]): boolean =>
      row.some((value) => value instanceof Uint8Array);
    return (
      rows.some((row) => row.some(mayBeRounded)) || (this.#isWeb && rows.slice(1).some(hasBlob))
    );
  }

  async #plan(text: string): Promise<Plan> {
    const { sql, count } = numberPlaceholders(text);
    const keywords = sqlWords(sql).map(keywordOf);
    const verbs = keywords[0] === 'with' ? keywords : keywords.slice(0, 1);
    const verb = verbs.find((word) => /^(select|values|insert|update|delete|replace)$/.test(word));
    if (verb === undefined) return { kind: 'other', sql, count };
    if (verb === 'select' || verb === 'values') return { kind: 'query', sql, count };
    if (!keywords.includes('returning')) return { kind: 'write', sql, count };
    const { statement, columns } = await this.#prepare(sql);
    await statement.finalizeAsync();
    return { kind: 'returning', sql: writeWithTexts(sql, columns, this.#isWeb), count };
  }

  async #prepare(sql: string): Promise<Prepared> {
    const statement = await this.#database.prepareAsync(sql);
    return { statement, columns: await statement.getColumnNamesAsync() };
  }

  async #run(numbered: string, parameters: readonly unknown[], once: boolean): Promise<SqlResult> {
    const { sql, values } = bindExactly(numbered, parameters);
    const prepared = this.#prepared.get(sql) ?? (await this.#prepare(sql));
    const { statement, columns } = prepared;
    this.#prepared.delete(sql);
    try {
      const result = await statement.executeForRawResultAsync(values);
      const rows = await result.getAllAsync();
      if (!once) this.#prepared.set(sql, prepared);
      return {
        columns,
        rows: rows.map((row) => row.map(withOwnBuffer)),
        changes: result.changes,
        lastInsertId: result.lastInsertRowId,
      };
    } finally {
      // After a failure, finalizing reports that failure again.
      if (!this.#prepared.has(sql)) await Promise.allSettled([statement.finalizeAsync()]);
    }
  }

  async #forget(): Promise<void> {
    const all = [...this.#prepared.values()];
    this.#prepared.clear();
    this.#plans.clear();
    await Promise.allSettled(all.map(({ statement }) => statement.finalizeAsync()));
  }
}

/** On the web, a blob comes as a view of all of SQLite's memory. */
function withOwnBuffer(value: unknown): unknown {
  const isView = value instanceof Uint8Array && value.length < value.buffer.byteLength;
  return isView ? value.slice() : fromEngine(value);
}

/** Takes off what Expo puts before SQLite's message. Android writes the code as one character. */
function inSqlitesWords(cause: unknown): unknown {
  const [, code, message] =
    /^(?:[^]*?Error code (\d+|[^]?)|Error): ([^]*)/.exec(messageOf(cause)) ?? [];
  if (message === undefined) return cause;
  const errcode = code && (/\d/.test(code) ? Number(code) : code.charCodeAt(0));
  return Object.assign(new Error(message, { cause }), { errcode });
}
