import { useState } from 'react';

interface Draft<Values> {
  readonly values: Values;
  /** The fields that differ from the saved ones. */
  readonly changes: Partial<Values>;
  change(fields: Partial<Values>): void;
  reset(): void;
}

/**
 * A form's fields. It holds only what the user has typed, so the other fields follow `saved` when a
 * refresh changes it, and saving `changes` cannot undo an edit that was made elsewhere.
 */
export function useDraft<Values extends object>(
  saved: Values,
  initial: Partial<Values> = {},
): Draft<Values> {
  const [typed, setTyped] = useState(initial);
  const changed = Object.entries(typed).filter(
    ([name, value]) => value !== saved[name as keyof Values],
  );
  return {
    values: { ...saved, ...typed },
    changes: Object.fromEntries(changed) as Partial<Values>,
    change: (fields) => setTyped((others) => ({ ...others, ...fields })),
    reset: () => setTyped({}),
  };
}
