import type { Session } from '../../../database/session.js';
import { valueAt, type KeyPath } from '../../../values/paths.js';
import { joinsOf, type Join } from '../../cache/joins.js';
import type { Store } from '../../cache/store.js';
import { GONE } from '../../cache/unpack.js';
import { idOf, type NamedCells } from '../../rows/cells.js';
import { loadRows } from '../../rows/load-rows.js';
import type { TableAccess } from '../../rows/table.js';
import { run } from '../../storage/sql.js';
import { rowTopic } from '../changes.js';
import { startsAtTop } from '../paging/positions.js';
import { isWildcard, listAt } from '../paths.js';
import type { Joined, Outline, ReadRequest } from '../read-spec.js';
import { identityOf, keepIdentity, withPart } from '../view/identity.js';
import { fillOutline } from '../view/lookup.js';

export interface JoinedSpec {
  readonly table: string;
  /** A connection may have both `edges` and `nodes`. `row` leads from an item to its row. */
  readonly lists: readonly {
    readonly items: KeyPath;
    readonly row: KeyPath;
    readonly item: Outline;
  }[];
  /** For a key of the row, the argument that it must equal if that is given. */
  readonly where?: Readonly<Record<string, KeyPath>>;
  /** For a key of the row, what it must equal in the data around the list. */
  readonly within?: Readonly<Record<string, KeyPath>>;
  /** @defaultValue `'end'` */
  readonly at?: 'start' | 'end';
}

/** A read that is under way when a row is accepted is stored within this time, or not at all. */
const MARGIN_MS = 300_000;

interface Candidate extends Join {
  readonly row: NamedCells;
  /** For each of the lists. */
  readonly items: readonly unknown[];
  /** The identities of the server's rows that may be this one, while its create is unconfirmed. */
  readonly twins: readonly string[];
}

/** For generated code: shows the rows of creates that have `joins` in a read's results. */
export function joinedRows(spec: JoinedSpec): Joined {
  return {
    async load(store, session, request, topics) {
      const table = store.table(spec.table);
      const candidates = await findCandidates(store, session, request, spec, topics);
      return (data, result) => {
        const seen = result?.pages[0]?.seen ?? 0;
        const own = candidates.filter(
          ({ seq = Infinity, row }) => seen < seq && matches(table, row, spec.within, data),
        );
        return own.length === 0 ? data : addItems(spec, data, own);
      };
    },
    async tidy(tx, { operation }) {
      const joins = [...(await joinsOf(operation).all(tx))];
      if (joins.length === 0) return;
      const sql = 'SELECT min(fetched_at) AS oldest FROM _tenon_results WHERE operation = ?';
      const oldest = Number((await run(tx, sql, [operation]))[0]?.[0]);
      const isQueued = async (write: string): Promise<boolean> =>
        (await run(tx, 'SELECT id FROM _tenon_outbox WHERE id = ?', [write])).length > 0;
      for (const [name, { write, acceptedAt = 0 }] of joins) {
        const isNeeded = write ? await isQueued(write) : acceptedAt + MARGIN_MS > oldest;
        if (!isNeeded) await joinsOf(operation).delete(tx, [name]);
      }
    },
  };
}

async function findCandidates(
  store: Store,
  session: Session,
  { operation, args, spec: { paging } }: ReadRequest,
  spec: JoinedSpec,
  topics: string[],
): Promise<Candidate[]> {
  const table = store.table(spec.table);
  const joins = [...(await joinsOf(operation).all(session))];
  topics.push(joinsOf(operation).topic);
  for (const [first, { key }] of joins)
    if (idOf(key) !== first)
      keepIdentity(store, rowTopic(table, idOf(key)), rowTopic(table, first));
  if (joins.length === 0 || !startsAtTop(paging, args)) return [];
  topics.push(table.name, '_tenon_outbox');
  const skeleton = { value: null, keys: { [table.name]: joins.map(([, { key }]) => key) } };
  const rows = (await loadRows(session, store.tables, skeleton)).get(table.name) ?? [];
  const candidates: Candidate[] = [];
  for (const [index, [, join]] of joins.entries()) {
    const row = rows[index] && table.decodeSome(rows[index]);
    if (!row || !matches(table, row, spec.where, args)) continue;
    // A refused create leaves the row that had its key before.
    if (join.write && !(await store.overlay?.isPending(session, table, idOf(join.key)))) continue;
    const items: unknown[] = [];
    for (const { item } of spec.lists)
      items.push(await fillOutline({ store, session, topics, isNew: true }, item, join.key));
    const ids = (join.write && (await store.overlay?.twinsOf(session, join.write, table))) || [];
    const twins = ids.map((id) => rowTopic(table, id));
    if (!items.includes(GONE)) candidates.push({ ...join, row, items, twins });
  }
  return candidates.sort((left, right) => left.createdAt - right.createdAt);
}

function matches(
  table: TableAccess,
  row: NamedCells,
  conditions: JoinedSpec['where'] = {},
  source: unknown,
): boolean {
  return Object.entries(conditions).every(([key, path]) => {
    const wanted = [valueAt(source, path)].flat();
    if (wanted.length === 0 || wanted.some(isWildcard)) return true;
    if (row[key] != null) return wanted.some((value) => idOf(value) === idOf(row[key]));
    // The server may yet fill in a null, but not one that says that the row has no parent.
    const name = table.columns.find((column) => (column.key ?? column.name) === key)?.name ?? key;
    return !table.parents.some(({ columns }) => columns.includes(name));
  });
}

function addItems({ lists, at }: JoinedSpec, data: unknown, own: readonly Candidate[]): unknown {
  return lists.reduce((whole, { items: path, row }, index) => {
    const isThere =
      path.length === 0 ||
      Object.hasOwn(Object(valueAt(whole, path.slice(0, -1))), path.at(-1) ?? '');
    if (!isThere) return whole;
    const listed = listAt(whole, path);
    const known = new Set(listed.map((item) => identityOf(item, row)));
    const added = own
      .filter(({ twins }) => !twins.some((twin) => known.has(twin)))
      .map(({ items }) => items[index])
      .filter((item) => !known.has(identityOf(item, row)));
    if (added.length === 0) return whole;
    return withPart(
      whole,
      path,
      at === 'start' ? [...added.reverse(), ...listed] : [...listed, ...added],
    );
  }, data);
}
