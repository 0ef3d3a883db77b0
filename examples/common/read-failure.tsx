import type { ReactNode } from 'react';
import { explainError } from './explain-error.js';
import { Notice } from './notice.js';

interface Props {
  readonly title: string;
  readonly read: { readonly error: Error; refresh(): Promise<void> };
}

/** The button goes while the read loads. If that fails too, it comes back, and takes the focus again. */
function takeIdleFocus(button: HTMLButtonElement | null): void {
  if (document.activeElement?.matches('main')) button?.focus({ preventScroll: true });
}

/** A read that failed with nothing in the cache to show instead. It gives the page its title. */
export function ReadFailure({ title, read }: Props): ReactNode {
  const retry = (
    <button className="button primary" ref={takeIdleFocus} onClick={() => void read.refresh()}>
      Try again
    </button>
  );
  return (
    <>
      <title>{title}</title>
      <Notice title={title} action={retry}>
        {explainError(read.error)}
      </Notice>
    </>
  );
}
