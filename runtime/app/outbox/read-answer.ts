import type { ApiError } from '../../transport/api-error.js';
import type { RequestStamp } from '../cache/journal.js';
import type { Packed } from '../cache/pack.js';
import { parentValues, type Store } from '../cache/store.js';
import { idOf } from '../rows/cells.js';
import type { WriteSpec } from '../writes/write-spec.js';
import type { OutboxRecord } from './records.js';

/** One attempt at a queued write. */
export interface Sent {
  readonly record: OutboxRecord;
  readonly spec: WriteSpec;
  readonly args: unknown;
  readonly stamp: RequestStamp;
}

export function packAnswer(store: Store, { spec, args }: Sent, response: unknown): Packed {
  return store.pack(spec.result, response, parentValues(spec, args), spec.optimistic?.result);
}

/** Whether the answer is without the row that it should have, which is a way of saying no. */
export function lacksRow(store: Store, { spec, record }: Sent, packed: Packed): boolean {
  const { optimistic } = spec;
  if (!optimistic?.returned) return false;
  const found = record.temporary || optimistic.result ? packed.subjects : packed.rows;
  return !found.has(store.table(optimistic.table));
}

/**
 * The answer to a GraphQL write that ran and gave its own row, although a field of the result then
 * failed. Its nulls may stand for those failures, so it serves only to learn the row's key.
 */
export function appliedDespite(store: Store, sent: Sent, error: ApiError): Packed | undefined {
  const { kind, errors = [], data } = error;
  const { optimistic } = sent.spec;
  const isInside = errors.every(({ path }) => Array.isArray(path) && path.length > 1);
  if (!optimistic || kind !== 'graphql' || !data || !isInside) return undefined;
  const { temporary, changes } = sent.record;
  const table = store.table(optimistic.table);
  try {
    const packed = packAnswer(store, sent, data);
    const hasOwnRow = temporary
      ? packed.subjects.has(table)
      : packed.rows.get(table)?.has(idOf(changes.at(-1)?.key));
    return hasOwnRow ? packed : undefined;
  } catch {
    return undefined;
  }
}
