import type { Kysely, RootOperationNode } from 'kysely';
import { sessionOf } from '../../../database/bind-queries.js';
import { createKysely, type QueryConversion } from '../with-kysely.js';
import type { KyselyColumn, Node } from './columns.js';
import { QueryConverter } from './convert-query.js';

/** The body of a generated `typedKysely`: gives each `db` or `tx` a Kysely that converts these tables. */
export function convertingKysely<Tables>(
  tables: Readonly<Record<string, Readonly<Record<string, KyselyColumn>>>>,
): (db: object) => Kysely<Tables> {
  const columns = new Map(
    Object.entries(tables).map(([name, own]) => [name, new Map(Object.entries(own))]),
  );
  // A plugin would not do: it is shown each subquery alone, without the tables around it.
  const conversion: QueryConversion = (query) => {
    const { node, outputs } = new QueryConverter(columns).convert(query as unknown as Node, []);
    return {
      query: node as unknown as RootOperationNode,
      decode: (key, stored) => {
        const decode = outputs?.get(key)?.decode;
        return decode && stored !== null ? decode(stored) : stored;
      },
    };
  };
  const instances = new WeakMap<object, Kysely<unknown>>();
  return (db) => {
    const instance = instances.get(db) ?? createKysely(sessionOf(db), conversion);
    instances.set(db, instance);
    return instance as Kysely<Tables>;
  };
}
