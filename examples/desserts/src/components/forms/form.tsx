import type { ReactNode } from 'react';
import { useWrite } from 'tenon-codegen/react';
import { Problem } from '../problem.js';

export interface FormProps {
  readonly className?: string;
  /** The label of the button that sends it. */
  readonly action?: string;
  /** Why the server refused what the form holds. */
  readonly refusal?: Error | undefined;
  readonly onCancel?: () => unknown;
  readonly cancelLabel?: string;
}

interface Props extends FormProps {
  readonly onSubmit: () => Promise<unknown>;
  /** Called once it has been sent or cancelled. */
  readonly onDone?: () => void;
  readonly children: ReactNode;
}

export function Form(props: Props): ReactNode {
  const { className = 'stack', action = 'Save', cancelLabel = 'Cancel' } = props;
  const { refusal, onSubmit, onCancel, onDone, children } = props;
  const submit = useWrite(() => onSubmit().then(onDone));
  const isBusy = submit.status === 'pending';
  return (
    <form
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy) void submit.run();
      }}
    >
      <Problem error={refusal} />
      {children}
      <Problem error={submit.error} />
      <div className="row">
        {/* A button that is really disabled loses the focus. */}
        <button className="button primary" aria-disabled={isBusy}>
          {action}
        </button>
        {onCancel && (
          <button
            className="button"
            type="button"
            onClick={() => {
              onDone?.();
              void onCancel();
            }}
          >
            {cancelLabel}
          </button>
        )}
      </div>
    </form>
  );
}
