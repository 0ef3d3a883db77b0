import Database from 'better-sqlite3';

// expo-sqlite's native halves, as its Swift and Kotlin sources have them, over better-sqlite3.
// `npm run test:platforms` runs its real web build.
export const Platform = { OS: 'ios' };

const listeners = new Map<string, Set<(value: unknown) => void>>();
function listen(event, listener) {
  const own = listeners.get(event) ?? new Set();
  listeners.set(event, own.add(listener));
  return { remove: () => own.delete(listener) };
}
export const emit = (event, value) => listeners.get(event)?.forEach((listener) => listener(value));
export const listenerCount = () => [...listeners.values()].flatMap((own) => [...own]).length;
export const AppState = { addEventListener: listen };
export const requireOptionalNativeModule = (name) =>
  name === 'ExpoNetwork' ? { addListener: listen } : null;

function bound(value) {
  if (typeof value === 'bigint') throw new Error('Unsupported parameter type');
  if (value instanceof Uint8Array && value.length === 0) return null;
  if (Platform.OS === 'ios' || !Number.isInteger(value)) return value;
  // Kotlin's `toLong` stops at the largest integer.
  return Math.abs(value) < 2 ** 63 ? BigInt(value) : BigInt(Math.sign(value)) * (2n ** 63n - 1n);
}

function native(work) {
  return async (...given) => {
    try {
      return work(...given);
    } catch (error) {
      const code = /CONSTRAINT/.test(error.code) ? 19 : 1;
      const spelt = Platform.OS === 'ios' ? code : String.fromCharCode(code);
      throw new Error(
        `Call to function has been rejected.\n→ Caused by: Error code ${spelt}: ${error.message}`,
        { cause: error },
      );
    }
  };
}

export async function openDatabaseAsync(name, _options, directory) {
  const database = new Database(name === ':memory:' ? name : `${directory}/${name}`);
  const counts = database.prepare('SELECT changes(), last_insert_rowid()').raw();
  function prepare(sql) {
    // better-sqlite3 would take `?1` for a name.
    const statement = database.prepare(sql.replace(/\?\d+/g, '?'));
    return {
      getColumnNamesAsync: async () =>
        statement.reader ? statement.columns().map(({ name }) => name) : [],
      executeForRawResultAsync: native((values) => {
        const [earlierChanges] = counts.get();
        const rows = statement.reader
          ? statement.raw().all(values.map(bound))
          : (statement.run(values.map(bound)), []);
        const [changes, lastInsertRowId] = counts.get();
        // The count is read after the first step, before a statement with rows has ended.
        return {
          changes: rows.length > 0 ? earlierChanges : changes,
          lastInsertRowId,
          getAllAsync: async () => rows,
        };
      }),
      finalizeAsync: async () => undefined,
    };
  }
  return { prepareAsync: native(prepare), closeAsync: async () => void database.close() };
}
