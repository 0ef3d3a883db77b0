import { globalName, type Code } from '../printer/index.js';

/** A parameter's name. An import of the same name, which it would hide, is given another. */
export function local(name: string): Code {
  return globalName(name);
}
