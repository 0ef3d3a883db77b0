import type { ReactNode } from 'react';
import { useWrite } from 'tenon-codegen/react';
import { Problem } from '../problem.js';

export interface FormProps {
  readonly className?: string;
  /** The label of the button that sends it. */
  readonly action?: string;
  /** Why the server refused what the form holds. */
  readonly refusal?: Error | undefined;
  /** Stands beside that button, as "Cancel" does. */
  readonly other?: ReactNode;
}

interface Props extends FormProps {
  readonly onSubmit: () => Promise<unknown>;
  readonly children: ReactNode;
}

export function Form(props: Props): ReactNode {
  const { className = 'stack', action = 'Save', refusal, other, onSubmit, children } = props;
  const submit = useWrite(onSubmit);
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
        {other}
      </div>
    </form>
  );
}
