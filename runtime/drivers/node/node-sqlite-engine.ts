import type { EngineStatement, OpenEngine } from './sqlite-engine.js';

/** The part of `node:sqlite` that is used here; Node 20's types do not have the module. */
interface NodeSqlite {
  readonly StatementSync: { readonly prototype: object };
  readonly DatabaseSync: new (path: string) => {
    prepare(sql: string): NodeStatement;
    function(name: string, options: object, body: (...values: unknown[]) => unknown): void;
    enableDefensive?(isOn: boolean): void;
    close(): void;
  };
}

interface NodeStatement {
  columns(): { name: string }[];
  setReturnArrays(enabled: boolean): void;
  setReadBigInts(enabled: boolean): void;
  all(...parameters: unknown[]): unknown[][];
  iterate(...parameters: unknown[]): Iterator<unknown[]>;
  run(...parameters: unknown[]): ReturnType<EngineStatement['run']>;
}

/** Returns nothing if this Node has no `node:sqlite`, or one too old to return rows as arrays. */
export function loadNodeSqlite(): OpenEngine | undefined {
  const sqlite = process.getBuiltinModule('node:sqlite') as NodeSqlite | undefined;
  if (!sqlite || !('setReturnArrays' in sqlite.StatementSync.prototype)) return undefined;
  return (path) => {
    const database = new sqlite.DatabaseSync(path);
    return {
      prepare: (sql) => adapt(database.prepare(sql)),
      defineFunction({ name, deterministic, call }) {
        database.function(name, { deterministic, varargs: true, useBigIntArguments: true }, call);
      },
      setUnguarded(guard, isLifted) {
        if (guard === 'schema') database.enableDefensive?.(!isLifted);
      },
      close: () => database.close(),
    };
  };
}

function adapt(statement: NodeStatement): EngineStatement {
  const columns = statement.columns().map(({ name }) => name);
  statement.setReturnArrays(true);
  statement.setReadBigInts(columns.length === 0);
  return {
    columns,
    useBigInts: () => statement.setReadBigInts(true),
    run: (parameters) => statement.run(...parameters),
    iterate: (parameters) => statement.iterate(...parameters),
    rows(parameters) {
      try {
        return statement.all(...parameters);
      } catch (error) {
        if ((error as { code?: unknown }).code === 'ERR_OUT_OF_RANGE') return undefined;
        throw error;
      }
    },
  };
}
