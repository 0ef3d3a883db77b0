import type { SchemaDatabase } from './schema-database.js';

/** Does work that needs the judge: all at once if it takes that, or else in turn. */
export async function mapStatements<Item, Result>(
  schemaDatabase: SchemaDatabase,
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  if (schemaDatabase.isConcurrent) return Promise.all(items.map(work));
  const results: Result[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}
