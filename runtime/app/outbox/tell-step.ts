import type { Session } from '../../database/session.js';
import type { Store } from '../cache/store.js';
import type { AppEvent } from '../events.js';

/** Tells the app's extensions of a write's step, if the transaction commits. */
export function tellStep(
  { emit }: Store,
  tx: Session,
  { id, name }: { readonly id: string; readonly name: string },
  step: Extract<AppEvent, { type: 'outbox' }>['step'],
): void {
  if (emit) tx.afterCommit(() => emit({ type: 'outbox', id, name, step }));
}
