import type { Session } from '../../../database/session.js';
import { valueAt, withValue } from '../../../values/paths.js';
import { sameValue } from '../../../values/same-value.js';
import { idOf, type NamedCells } from '../../rows/cells.js';
import { exclusively } from '../../storage/sql.js';
import { toStoredError } from '../../writes/stored-error.js';
import { optimisticOf } from '../../writes/write-spec.js';
import { mention } from '../mentions.js';
import type { OutboxParts } from '../parts.js';
import {
  loadRecord,
  ownChange,
  recordsMentioning,
  saveRecord,
  type OutboxRecord,
} from '../records.js';
import { cancelIfDeleted, withdraw } from '../roll-back.js';
import { randomUuid, resolveKeys } from '../temporary-keys.js';

/**
 * Ends an attempt that the write will not outlive as it is. With `inDoubt` the server may have run
 * it all the same, so a retry keeps its idempotency key.
 */
export function refuse(
  parts: OutboxParts,
  id: string,
  error: Error,
  { inDoubt, isByServer = false }: { inDoubt: boolean; isByServer?: boolean },
): Promise<void> {
  return exclusively(parts.store.session, async (tx) => {
    const stored = await loadRecord(tx, id);
    if (stored === undefined || stored.isRefused) return;
    const record = { ...stored, inDoubt, attempts: stored.attempts + 1 };
    if (await cancelIfDeleted(parts, tx, record)) return;
    const corrected = isByServer && !inDoubt ? await correct(parts, tx, record) : undefined;
    if (corrected === undefined) return withdraw(parts, tx, record, error);
    await saveRecord(tx, {
      ...record,
      ...corrected,
      idempotencyKey: randomUuid(),
      streak: undefined,
      error: toStoredError(error),
    });
  });
}

/**
 * A refused create may have been put right already, by edits that wait behind it and can never be
 * sent without it. Gives its arguments and changes with their values, if that changes any.
 */
async function correct(
  { release, store }: OutboxParts,
  tx: Session,
  record: OutboxRecord,
): Promise<Pick<OutboxRecord, 'args' | 'changes'> | undefined> {
  const spec = release.specOf(record);
  const [own] = spec ? optimisticOf(spec) : [];
  const created = ownChange(record);
  if (!spec || !own?.sources || !created?.creates) return undefined;
  const table = store.table(own.table);
  const valuesOf = (args: unknown): NamedCells =>
    table.toNamed(table.encode(own.values(args as never, undefined as never) as NamedCells));
  const original = release.argumentsOf(record);
  let args = original;
  const values = { ...created.values };
  for (const later of await recordsMentioning(tx, [mention.row(table.name, created.key)])) {
    const edit = ownChange(later);
    const laterSpec = release.specOf(later);
    if (
      later.seq <= record.seq ||
      !laterSpec ||
      edit?.table !== table.name ||
      idOf(edit.key) !== idOf(created.key)
    )
      continue;
    for (const { name, key = name } of table.columns) {
      const [from, to] = [optimisticOf(laterSpec)[0]?.sources?.[key], own.sources[key]];
      if (!from || !to || !edit.sent?.includes(name) || table.spec.key.includes(name)) continue;
      const candidate = withValue(args, to, valueAt(release.argumentsOf(later), from));
      // The two operations may spell a value differently, and the create's own mapper can tell.
      if (!gives(() => valuesOf(candidate)[name], edit.values?.[name])) continue;
      args = candidate;
      values[name] = edit.values?.[name];
    }
  }
  if (sameValue(args, original)) return undefined;
  const packed = store.pack(spec.arguments, args).skeleton.value;
  // A value of a row that is queued later could not be sent yet.
  if ((await resolveKeys(tx, packed)).waiting.length > 0) return undefined;
  const changes = record.changes.map((one) => (one === created ? { ...one, values } : one));
  return { args: packed, changes };
}

function gives(work: () => unknown, expected: unknown): boolean {
  try {
    return sameValue(work(), expected);
  } catch {
    return false;
  }
}
