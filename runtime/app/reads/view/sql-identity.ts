import type { Session } from '../../../database/session.js';
import type { Store } from '../../cache/store.js';
import { idOf, type Key, type NamedCells } from '../../rows/cells.js';
import type { TableAccess } from '../../rows/table.js';
import { rowTopic } from '../changes.js';
import { identify, keepIdentity } from './identity.js';

/** The temporary keys that queries have given, by their ids, until the server replaces them. */
const temporaryKeys = /* @__PURE__ */ new WeakMap<TableAccess, Map<string, Key>>();

/** Gives a query's rows the identities that they have in other results, if they are a model's. */
export async function identifySqlRows(
  store: Store,
  session: Session,
  tables: readonly TableAccess[],
  rows: readonly unknown[],
): Promise<void> {
  const table = tables.find(
    ({ isModel, columns }) =>
      isModel && columns.every(({ name, key = name }) => Object.hasOwn(Object(rows[0]), key)),
  );
  if (table === undefined) return;
  const temporary = temporaryKeys.get(table) ?? new Map<string, Key>();
  temporaryKeys.set(table, temporary);
  for (const [id, key] of temporary) {
    const { args: real = key, isWaiting } = (await store.overlay?.resolve(session, key)) ?? {};
    if (isWaiting) continue;
    keepIdentity(store, rowTopic(table, idOf(real)), rowTopic(table, id));
    temporary.delete(id);
  }
  const properties = table.key.map((at) => table.propertyAt(at));
  const origins = new Map<unknown, string>();
  for (const row of rows as NamedCells[]) {
    // An outer join has found no row.
    if (properties.some((name) => row[name] == null)) continue;
    const key = table.keyOf(
      table.encode(Object.fromEntries(properties.map((name) => [name, row[name]]))),
    );
    if (store.overlay?.looksTemporary(key)) temporary.set(idOf(key), key);
    origins.set(row, rowTopic(table, idOf(key)));
  }
  identify(store, origins);
}
