import type { Outbox, OutboxEntry } from '../../app/outbox/outbox.js';
import type { Watch } from './watch.js';

/** The outbox's state. Its lists are oldest first, and empty unless the status is `success`. */
export interface OutboxState<Writes> {
  readonly status: 'loading' | 'success' | 'error';
  /** Why the outbox could not be read. A write's own failure is on its entry. */
  readonly error: Error | undefined;
  readonly entries: readonly OutboxEntry<Writes>[];
  readonly pending: readonly OutboxEntry<Writes>[];
  readonly refused: readonly OutboxEntry<Writes>[];
}

const EMPTY = { error: undefined, entries: [], pending: [], refused: [] } as const;

export const OUTBOX_LOADING = { ...EMPTY, status: 'loading' } as const;

export function watchOutbox<Writes>(outbox: Outbox<Writes>): Watch<OutboxState<Writes>> {
  return (listener) =>
    outbox.watch(
      (entries) =>
        listener({
          status: 'success',
          error: undefined,
          entries,
          pending: entries.filter(({ status }) => status === 'pending'),
          refused: entries.filter(({ status }) => status === 'refused'),
        }),
      (error) => listener({ ...EMPTY, status: 'error', error }),
    );
}
