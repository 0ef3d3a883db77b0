import type { OpenEngine } from './sqlite-engine.js';

export async function loadBetterSqlite3(): Promise<OpenEngine> {
  const { default: Database } = await import('better-sqlite3');
  // The native part loads on first use, and a missing build should show here.
  new Database(':memory:').close();
  return (path) => {
    const database = new Database(path, { timeout: 0 });
    return {
      prepare(sql) {
        const statement = database.prepare<unknown[], unknown[]>(sql);
        if (statement.reader) statement.raw();
        return {
          columns: statement.reader ? statement.columns().map(({ name }) => name) : [],
          useBigInts: () => void statement.safeIntegers(),
          rows(parameters, single) {
            if (!single) return statement.all(...parameters);
            const row = statement.get(...parameters);
            return row ? [row] : [];
          },
          run: (parameters) => statement.run(...parameters),
        };
      },
      defineFunction({ name, deterministic, call }) {
        database.function(name, { deterministic, varargs: true, safeIntegers: true }, call);
      },
      close: () => void database.close(),
    };
  };
}
