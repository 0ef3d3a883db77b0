import type { Driver } from 'tenon-codegen/runtime';
import { openDatabase, type Database, type ItemRow } from './expected/index.js';

export async function use(driver: Driver): Promise<unknown[]> {
  const db: Database = await openDatabase(driver, {
    functions: { is_weekend: (day) => day.getUTCDay() % 6 === 0 },
  });
  const item: ItemRow = await db.itemQueries.selectAll().one();
  const cents: number | undefined = item.price?.cents;
  const added: Date[] = (await db.itemQueries.add({ name: 'tart' })).map((row) => row.added);
  const changes: number = await db.transaction(
    async (tx) => (await tx.itemQueries.remove({ id: 1 })).changes,
  );
  const stored: { sold: number; added: string }[] = await db.kysely
    .selectFrom('item')
    .select(['sold', 'added'])
    .execute();
  await db.kysely.insertInto('item').values({ name: 'flan' }).execute();
  // @ts-expect-error The parameter is missing.
  db.itemQueries.selectByIds();
  // @ts-expect-error A transaction cannot close the database.
  await db.transaction((tx) => tx.close());
  return [cents, added, changes, stored];
}
