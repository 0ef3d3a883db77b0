import type { Cursor } from '../../database/driver.js';
import { fromEngine } from '../../database/sqlite-values.js';
import { toEngine } from './prepared-statement.js';
import type { SqliteEngine } from './sqlite-engine.js';

/** The reads that are under way on one database. They must end before it closes. */
export class OpenCursors {
  readonly #closers = new Set<() => void>();

  /** `onClose` runs once, when the cursor has ended. */
  open(engine: SqliteEngine, sql: string, values: readonly unknown[], onClose: () => void): Cursor {
    const statement = engine.prepare(sql);
    statement.useBigInts();
    const iterator = statement.iterate(values.map(toEngine));
    const close = (): void => {
      if (!this.#closers.delete(close)) return;
      iterator.return?.();
      onClose();
    };
    this.#closers.add(close);
    return {
      read(count) {
        const rows: unknown[][] = [];
        // `statement` is named here so that it lives as long as its iterator.
        while (rows.length < count && statement.columns.length > 0) {
          const next = iterator.next();
          if (next.done) break;
          rows.push(next.value.map(fromEngine));
        }
        return rows;
      },
      close,
    };
  }

  closeAll(): void {
    for (const close of this.#closers) close();
  }
}
