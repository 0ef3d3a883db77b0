import { useCallback, useMemo } from 'react';
import type { Outbox, OutboxEntry } from '../../app/outbox/outbox.js';
import { useWatched, type Watch } from './use-watched.js';

/** The outbox as it stands. Its lists are oldest first, and empty unless the status is `success`. */
export interface OutboxState<Writes> {
  readonly status: 'loading' | 'success' | 'error';
  /** Why the outbox could not be read. A write's own failure is on its entry. */
  readonly error: Error | undefined;
  readonly entries: readonly OutboxEntry<Writes>[];
  readonly pending: readonly OutboxEntry<Writes>[];
  readonly refused: readonly OutboxEntry<Writes>[];
}

type Seen<Writes> = Omit<OutboxState<Writes>, 'pending' | 'refused'>;

const LOADING = { status: 'loading', error: undefined, entries: [] } as const;

/** Watches `app.outbox`: the offline writes that the server has not accepted. */
export function useOutbox<Writes>(outbox: Outbox<Writes>): OutboxState<Writes> {
  const watch = useCallback<Watch<Seen<Writes>>>(
    (listener) =>
      outbox.watch(
        (entries) => listener({ status: 'success', error: undefined, entries }),
        (error) => listener({ status: 'error', error, entries: [] }),
      ),
    [outbox],
  );
  const seen = useWatched<Seen<Writes>>(watch, LOADING);
  return useMemo(
    () => ({
      ...seen,
      pending: seen.entries.filter(({ status }) => status === 'pending'),
      refused: seen.entries.filter(({ status }) => status === 'refused'),
    }),
    [seen],
  );
}
