import initSqlite from '@sqlite.org/sqlite-wasm';
import { withKysely } from 'tenon-codegen/kysely';
import { callApi } from './call-api.ts';
import { conform } from './conform.ts';
import { WasmConnection } from './node_modules/tenon-codegen/dist/runtime/drivers/browser/worker/wasm-connection.js';
import wasm from './sqlite3.wasm';

// Cloudflare's own databases refuse BEGIN and SAVEPOINT, so the runtime is tried on SQLite in memory.
async function conformInMemory() {
  const sqlite = await initSqlite({
    locateFile: (path) => path,
    instantiateWasm: (imports, done) => done(new WebAssembly.Instance(wasm, imports), wasm),
  });
  function open() {
    const connection = new WasmConnection(sqlite, new sqlite.oo1.DB(':memory:'), {});
    return withKysely({
      dialect: 'sqlite',
      execute: (statement, parameters) => connection.execute(statement, parameters),
      close: () => connection.close(),
    });
  }
  return conform({ open, persistent: false });
}

export default {
  async test(_controller, { API }) {
    console.log(JSON.stringify({ notes: await callApi(API), outcomes: await conformInMemory() }));
  },
};
