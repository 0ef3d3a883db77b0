import type { UserExport } from '../../ir/source.js';
import type { LinkType } from './link-type.js';

/** What the user's own TypeScript declares. A method returns `undefined` when it cannot tell. */
export interface UserTypes {
  /** Whether the module is missing or has no such export. Loading the config has reported that. */
  isMistyped(own: UserExport): boolean;
  /** An exported type. Wherever a model's type occurs in it, the result has a `model`. */
  read(type: UserExport): LinkType | undefined;
  /** Like `read`, but gives the type's properties even when it is itself a model's type. */
  readObject(type: UserExport): LinkType | undefined;
  /** The properties that a function's first parameter requires. */
  reads(map: UserExport): readonly string[] | undefined;
}
