import { ApiError } from '../../transport/api-error.js';
import { isPlainObject } from '../../values/copy-arguments.js';
import type { KeyPath } from '../../values/paths.js';
import type { Store } from '../cache/store.js';
import { RepositoryError } from '../repository-error.js';
import { idOf } from '../rows/cells.js';
import { fromStoredError } from '../writes/stored-error.js';
import type { WriteSpec } from '../writes/write-spec.js';
import type { OutboxParts } from './parts.js';
import { pendingIn } from './pending/pending-store.js';
import { loadRecords, pendingAmong, temporariesOf, type OutboxRecord } from './records.js';
import type { Drainer } from './sending/drainer.js';
import { resolveKeys } from './temporary-keys.js';

/** Long enough for another tab's request to end or time out. */
const PATIENCE_MS = 35_000;
const NAMES_A_ROW = /(^|_)(id|key|slug|number|uuid)s?$|[a-z](Id|ID|Key|Slug|Number)s?$/;

/**
 * Sends the queued writes that an online one must not pass: those that create a row which it names,
 * and those that may change the same row. Gives its arguments and headers with the server's keys.
 */
export async function clearTheWay<Call extends { readonly args: unknown }>(
  parts: OutboxParts,
  drainer: Drainer,
  spec: WriteSpec,
  call: Call,
  signal: AbortSignal | undefined,
): Promise<Call> {
  const { session } = parts.store;
  const earlier = await earlierWrites(parts, spec, call);
  const ids = earlier.map(({ id }) => id);
  const isClear = async (): Promise<boolean> => (await pendingAmong(session, ids)).size === 0;
  if (ids.length > 0) await drainer.flush(PATIENCE_MS, async () => signal?.aborted || isClear());
  if (signal?.aborted && ids.length > 0)
    throw new ApiError('aborted', `${spec.name} was aborted.`, { cause: signal.reason });
  const { value, waiting } = await resolveKeys(session, call);
  if (waiting.length > 0) throw new RepositoryError('unsendable');
  if (await isClear()) return value;
  // What holds the queue up would have failed this write too, and is what its caller expects.
  const [head] = await loadRecords(session, 'WHERE refused = 0 ORDER BY seq LIMIT 1');
  if (head?.error?.name === 'ApiError') throw fromStoredError(head.error);
  throw new RepositoryError(
    'unsendable',
    'An earlier write to the same row is still in the outbox, and would land on top of this one.',
  );
}

async function earlierWrites(
  parts: OutboxParts,
  spec: WriteSpec,
  call: { readonly args: unknown },
): Promise<OutboxRecord[]> {
  const { store, release, owners } = parts;
  const pending = await loadRecords(store.session, 'WHERE refused = 0 ORDER BY seq');
  if (pending.length === 0) return [];
  const { value, waiting } = await resolveKeys(store.session, call);
  const named = new Set(
    leavesOf(store.pack(spec.arguments, value.args).skeleton.value).map(([, leaf]) => leaf),
  );
  const account = (await owners.accounts.signedIn(spec.api).catch(() => undefined))?.account;
  const earlier: OutboxRecord[] = [];
  for (const record of pending) {
    const other = release.specOf(record);
    const mayConflict =
      (other?.api ?? spec.api) === spec.api && (record.account ?? account) === account;
    const namings = mayConflict ? await namingsOf(store, record) : [];
    // Two writes that name no row, such as edits of one's own profile, meet if they are of one kind.
    const isSameKind =
      mayConflict &&
      namings.length === 0 &&
      !!other &&
      (other.method === spec.method || (!!spec.endpoint && other.endpoint === spec.endpoint));
    if (
      isSameKind ||
      namings.some((values) => values.every((text) => named.has(text))) ||
      temporariesOf(record).some((text) => waiting.includes(text))
    )
      earlier.push(record);
  }
  return earlier;
}

/** Each set of values by which an online write's arguments could name a row of this one's. */
async function namingsOf(store: Store, { changes, args }: OutboxRecord): Promise<string[][]> {
  const ids = leavesOf(args).filter(
    ([path]) => path[0] === 'path' || NAMES_A_ROW.test(path.at(-1) ?? ''),
  );
  if (changes.length === 0) return ids.length > 0 ? [ids.map(([, leaf]) => leaf)] : [];
  const namings: string[][] = [];
  for (const { table: name, key, address = {} } of changes) {
    const table = store.tables.get(name);
    if (key === undefined || table === undefined) {
      namings.push(Object.values(address).map(idOf));
      continue;
    }
    namings.push([key].flat().map(idOf));
    const { addresses = [] } = table.spec;
    if (addresses.length === 0) continue;
    const [stored = []] = (await table.byKey(store.session, [key])).values();
    const pending = await pendingIn(table).get(store.session, idOf(key));
    const shown = { ...pending?.removed?.[0]?.values, ...table.toNamed(stored) };
    for (const row of [shown, { ...shown, ...pending?.base }])
      namings.push(...addresses.map((columns) => columns.map((column) => idOf(row[column]))));
  }
  return namings.filter((values) => values.length > 0);
}

function leavesOf(value: unknown, path: KeyPath = []): [KeyPath, string][] {
  if (Array.isArray(value)) return value.flatMap((item) => leavesOf(item, path));
  if (isPlainObject(value))
    return Object.entries(value).flatMap(([key, item]) => leavesOf(item, [...path, key]));
  return value == null ? [] : [[path, idOf(value)]];
}
