import type { Statement } from 'better-sqlite3';
import type { EngineStatement, OpenEngine } from './sqlite-engine.js';

export async function loadBetterSqlite3(): Promise<OpenEngine> {
  const { default: Database } = await import('better-sqlite3');
  // The native addon loads on first use. Force that now, so that a missing build fails here.
  new Database(':memory:').close();
  return (path) => {
    const database = new Database(path, { timeout: 0 });
    const lifted = new Set<string>();
    return {
      prepare(sql) {
        const statement = database.prepare<unknown[], unknown[]>(sql);
        if (statement.reader) statement.raw();
        return {
          columns: statement.reader ? statement.columns().map(({ name }) => name) : [],
          useBigInts: () => void statement.safeIntegers(),
          rows(parameters, single) {
            if (!single) return statement.all(...parameters);
            const row =
              parameters.length === 1 ? statement.get(parameters[0]) : statement.get(...parameters);
            return row ? [row] : [];
          },
          iterate: (parameters) => statement.iterate(...parameters),
          run: runner(statement),
        };
      },
      defineFunction({ name, deterministic, call }) {
        database.function(name, { deterministic, varargs: true, safeIntegers: true }, call);
      },
      setUnguarded(guard, isLifted) {
        if (isLifted) lifted.add(guard);
        else lifted.delete(guard);
        database.unsafeMode(lifted.size > 0);
      },
      close: () => void database.close(),
    };
  };
}

/** Avoids spreading arguments into the native function, which costs a tenth of an insert's time. */
function runner(statement: Statement): EngineStatement['run'] {
  return (values) => {
    switch (values.length) {
      case 1:
        return statement.run(values[0]);
      case 2:
        return statement.run(values[0], values[1]);
      case 3:
        return statement.run(values[0], values[1], values[2]);
      case 4:
        return statement.run(values[0], values[1], values[2], values[3]);
      case 5:
        return statement.run(values[0], values[1], values[2], values[3], values[4]);
      case 6:
        return statement.run(values[0], values[1], values[2], values[3], values[4], values[5]);
      default:
        return statement.run(...values);
    }
  };
}
