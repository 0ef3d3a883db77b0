import { useMemo } from 'react';
import type { Outbox } from '../../app/outbox/outbox.js';
import { OUTBOX_LOADING, watchOutbox, type OutboxState } from '../core/outbox-state.js';
import { useWatched } from './use-watched.js';

/** Watches `app.outbox`: the offline writes that the server has not accepted. Without one, it stays `loading`. */
export function useOutbox<Writes>(outbox: Outbox<Writes> | undefined): OutboxState<Writes> {
  const watch = useMemo(() => outbox && watchOutbox(outbox), [outbox]);
  return useWatched(watch, OUTBOX_LOADING);
}
