import type { ReactNode } from 'react';
import { explainError } from './explain-error.js';
import { Notice } from './notice.js';

interface Props {
  readonly title: string;
  readonly read: { readonly error: Error; refresh(): Promise<void> };
}

/** A read that failed with nothing in the cache to show instead. */
export function ReadFailure({ title, read }: Props): ReactNode {
  const retry = (
    <button className="button primary" onClick={() => void read.refresh()}>
      Try again
    </button>
  );
  return (
    <Notice title={title} action={retry}>
      {explainError(read.error)}
    </Notice>
  );
}
