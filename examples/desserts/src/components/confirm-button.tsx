import { useId, useRef, type ReactNode } from 'react';

interface Props {
  readonly label: string;
  readonly question: string;
  readonly className: string;
  readonly onConfirm: () => unknown;
}

/** A button for what cannot be undone. */
export function ConfirmButton({ label, question, className, onConfirm }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const questionId = useId();
  return (
    <>
      <button className={className} onClick={() => dialog.current?.showModal()}>
        {label}
      </button>
      <dialog className="panel" ref={dialog} aria-labelledby={questionId}>
        <p id={questionId}>{question}</p>
        <form className="row" method="dialog">
          <button className="button">Cancel</button>
          <button className="button primary" onClick={() => void onConfirm()}>
            {label}
          </button>
        </form>
      </dialog>
    </>
  );
}
