import type { Engine } from '../engine.js';

export function quoteName(name: string, engine: Engine): string {
  const isPlain = /^[A-Za-z_]\w*$/.test(name) && !engine.isKeyword(name);
  return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
}

/** A name as it was written, from its lower case. */
export function realName(lower: string, engine: Engine): string {
  const names = engine.rows('SELECT name FROM sqlite_master').map(({ name }) => String(name));
  return names.find((name) => name.toLowerCase() === lower) ?? lower;
}
