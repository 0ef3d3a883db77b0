import type { Session } from '../../database/session.js';
import type { Store } from '../cache/store.js';
import type { Key, NamedCells } from '../rows/cells.js';
import { locate } from '../rows/locate.js';
import type { WriteSpec } from './write-spec.js';

/** The key or address of each row that a write deletes, as stored values. */
export function deletedRefs(store: Store, { deletes }: WriteSpec, args: unknown): NamedCells[] {
  if (deletes === undefined) return [];
  const table = store.table(deletes.table);
  const named = deletes.key(args as never, undefined as never) as NamedCells;
  const [name, list] =
    (deletes.many && Object.entries(named).find(([, value]) => Array.isArray(value))) || [];
  const each =
    name === undefined ? [named] : (list as unknown[]).map((item) => ({ ...named, [name]: item }));
  return each.map((values) => table.toNamed(table.encode(values)));
}

export async function deletedKeys(
  store: Store,
  tx: Session,
  spec: WriteSpec,
  args: unknown,
): Promise<Key[]> {
  const keys: Key[] = [];
  for (const ref of deletedRefs(store, spec, args))
    keys.push(await locate(tx, store.table(spec.deletes?.table ?? ''), ref));
  return keys.filter((key) => key !== undefined);
}
