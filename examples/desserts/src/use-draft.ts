import { useState } from 'react';
import { useUser } from './user.js';

export interface Draft<Values> {
  readonly values: Values;
  /** The fields that differ from the saved ones. */
  readonly changes: Partial<Values>;
  change(fields: Partial<Values>): void;
  forget(): void;
}

/** What was typed outlasts its form, as when the user leaves to sign in again. */
const drafts = new Map<string, object>();

/**
 * A form's fields. It holds only what the user has typed, so the other fields follow `saved` when a
 * refresh changes it, and saving `changes` cannot undo an edit that was made elsewhere.
 *
 * @param subject What the form is for, such as a row's id. The next form for it has what was typed.
 * @param refused What the user sent before, and the server refused.
 */
export function useDraft<Values extends object>(
  subject: string,
  saved: Values,
  refused: Partial<Values> = {},
): Draft<Values> {
  const key = `${useUser()?.id} ${subject}`;
  const [typed, setTyped] = useState(drafts.get(key));
  const values = { ...saved, ...refused, ...typed };
  const changed = Object.entries(values).filter(
    ([name, value]) => value !== saved[name as keyof Values],
  );
  return {
    values,
    changes: Object.fromEntries(changed) as Partial<Values>,
    change(fields) {
      drafts.set(key, { ...typed, ...fields });
      setTyped(drafts.get(key));
    },
    forget() {
      drafts.delete(key);
      setTyped(undefined);
    },
  };
}
