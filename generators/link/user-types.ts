import type { UserExport } from '../ir/source.js';
import type { Form } from './form.js';

/** What the user's own TypeScript declares. Each answer is absent when it cannot be known. */
export interface UserTypes {
  /** A type, in which each model's type is a `model` form. */
  form(type: UserExport): Form | undefined;
  /** The properties that a function's first parameter requires. */
  reads(map: UserExport): readonly string[] | undefined;
}

export const UNREAD: UserTypes = { form: () => undefined, reads: () => undefined };
