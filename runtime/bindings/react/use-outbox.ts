import { useMemo } from 'react';
import type { Outbox } from '../../app/outbox/outbox.js';
import { OUTBOX_LOADING, watchOutbox, type OutboxState } from '../core/outbox-state.js';
import { useWatched } from './use-watched.js';

/** Watches `app.outbox`: the offline writes that the server has not accepted. */
export function useOutbox<Writes>(outbox: Outbox<Writes>): OutboxState<Writes> {
  const watch = useMemo(() => watchOutbox(outbox), [outbox]);
  return useWatched(watch, OUTBOX_LOADING);
}
