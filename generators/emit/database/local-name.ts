import { globalName, type Code } from '../printer/index.js';

/** A parameter of a generated function. An adapter of the same name is imported under another. */
export function localName(name: string): Code {
  return globalName(name);
}
