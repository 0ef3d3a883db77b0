import Sqlite from 'better-sqlite3';
import { openSqlite } from 'tenon-codegen/node';
import type {
  BakeryClient,
  GetDessertsQuery,
} from '../../test/cases/app/bakery-graphql/expected/apis/bakery/index.js';
import { schema } from '../../test/cases/app/bakery-graphql/expected/database/schema.js';
import { createApp, type Dessert } from '../../test/cases/app/bakery-graphql/expected/index.js';

/** One way to cache a list, on a database in memory. Neither side uses the network. */
export interface Contender {
  /** Stores a response and reads it back, local column included. */
  store(response: GetDessertsQuery): Promise<readonly Dessert[]>;
  read(): Promise<readonly Dessert[]>;
  clear(): Promise<void>;
}

type StoredDessert = Omit<Dessert, 'baked_at' | 'favourite'> & {
  baked_at: string;
  favourite: number;
};

/** Prepared statements on the bare driver. It keeps no order, no paging data and no history. */
export function handWritten(): Contender {
  const db = new Sqlite(':memory:');
  db.exec(schema.create.join(';'));
  const upsert = db.prepare(`
    INSERT INTO dessert (id, name, price, baked_at, note) VALUES (?, ?, ?, ?, ?)
    ON CONFLICT (id) DO UPDATE
    SET name = excluded.name, price = excluded.price, baked_at = excluded.baked_at, note = excluded.note`);
  const select = db.prepare<[], StoredDessert>('SELECT * FROM dessert ORDER BY id');
  const upsertAll = db.transaction(({ desserts }: GetDessertsQuery) => {
    for (const { id, name, price, bakedAt, note } of desserts.items)
      upsert.run(id, name, price, bakedAt.toISOString(), note);
  });
  const read = async (): Promise<Dessert[]> =>
    select
      .all()
      .map((row) => ({ ...row, baked_at: new Date(row.baked_at), favourite: row.favourite === 1 }));
  return {
    store(response) {
      upsertAll(response);
      return read();
    },
    read,
    clear: async () => void db.exec('DELETE FROM dessert'),
  };
}

export async function repository(): Promise<Contender> {
  let answer: GetDessertsQuery;
  const client: Pick<BakeryClient, 'getDesserts'> = { getDesserts: async () => answer };
  const app = await createApp({
    driver: await openSqlite(':memory:'),
    apis: { bakery: { client: client as BakeryClient } },
  });
  const list = app.repositories.desserts.list();
  return {
    async store(response) {
      answer = response;
      return (await list.get({ policy: 'network-only' })).data.desserts.items;
    },
    read: async () => (await list.get({ policy: 'cache-only' })).data.desserts.items,
    clear: () => app.signOut(),
  };
}
