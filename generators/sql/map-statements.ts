import type { SchemaDatabase } from './schema-database.js';

/**
 * Maps over work that examines statements: concurrently if the database allows it, else in order.
 */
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
