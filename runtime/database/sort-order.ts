import { DatabaseError } from './database-error.js';

/** For each parameter of an `@order` comment, the SQL of each key that it may name. */
export type SortKeys = Readonly<Record<string, Readonly<Record<string, string>>>>;

/** How a statement marks the place of a sort key. It is written with the first, so that it is valid SQL. */
export function sortSlot(parameter: string, firstKey: string): string {
  return `/* :${parameter} */ ${firstKey}`;
}

/** The statement with the chosen keys in place. Only the generated keys' SQL ever gets into it. */
export function sortedSql(sql: string, order: SortKeys, given: unknown, name: string): string {
  return Object.entries(order).reduce((text, [parameter, keys]) => {
    const chosen = String((Object(given) as Record<string, unknown>)[parameter]);
    const key = chosen.replace(/^-/, '');
    if (!Object.hasOwn(keys, key)) {
      const message = `"${parameter}" must be one of ${Object.keys(keys).join(', ')}, with a leading "-" to descend.`;
      throw new DatabaseError('parameter', message, name);
    }
    const slot = sortSlot(parameter, Object.values(keys)[0] ?? '');
    return text.split(slot).join(`${keys[key]}${key === chosen ? '' : ' DESC'}`);
  }, sql);
}
