import type { SqlResult, SqlStatement } from '../../database/driver.js';
import { keywordOf, sqlWords } from '../../database/migrate/sql-words.js';
import { fromEngine } from '../../database/sqlite-values.js';
import { messageOf } from '../../values/thrown.js';
import {
  bindExactly,
  mayBeRounded,
  numberPlaceholders,
  queryWithDigits,
  writeWithDigits,
} from './exact-values.js';
import type { ExpoDatabase, ExpoResult, ExpoStatement } from './expo-database.js';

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
    if (kind === 'returning') result = withDigits(result);
    else if (kind === 'query' && result.rows.some((row) => row.some(mayBeRounded))) {
      const { columns } = result;
      const again = await this.#run(queryWithDigits(sql, columns.length), parameters, once);
      result = { ...withDigits(again), columns };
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
    return { kind: 'returning', sql: writeWithDigits(sql, columns), count };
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
      const rows = await (this.#isWeb ? rowByRow(result) : result.getAllAsync());
      if (!once) this.#prepared.set(sql, prepared);
      return {
        columns,
        rows: rows.map((row) => row.map(fromEngine)),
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

/** The web build does not copy a blob out of SQLite's memory, so reading the next row overwrites it. */
async function rowByRow(result: ExpoResult): Promise<unknown[][]> {
  const rows: unknown[][] = [];
  for (let step = await result.next(); !step.done; step = await result.next())
    rows.push(step.value.map((value) => (value instanceof Uint8Array ? value.slice() : value)));
  return rows;
}

/** Folds the second half of each row, the digits of its large integers, into the first. */
function withDigits(result: SqlResult): SqlResult {
  const width = result.columns.length / 2;
  const rows = result.rows.map((row) =>
    row.slice(0, width).map((value, index) => {
      const digits = row[width + index];
      return typeof digits === 'string' ? BigInt(digits) : value;
    }),
  );
  return { ...result, columns: result.columns.slice(0, width), rows };
}

/** Takes off what Expo puts before SQLite's message. Android writes the code as one character. */
function inSqlitesWords(cause: unknown): unknown {
  const [, code, message] = /(?:Error code (\d+|[^]?)|^Error): ([^]*)/.exec(messageOf(cause)) ?? [];
  if (message === undefined) return cause;
  const errcode = code && (/\d/.test(code) ? Number(code) : code.charCodeAt(0));
  return Object.assign(new Error(message, { cause }), { errcode });
}
