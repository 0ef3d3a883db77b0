import { writesTo, type Driver } from 'tenon-codegen/runtime';
import { expectTypeOf } from 'vitest';
import type { BakeryClient } from './expected/apis/bakery/index.js';
import {
  createApp,
  DessertsRepository,
  toDessert,
  toDessertInput,
  type Dessert,
  type Review,
  type TenonAppOptions,
} from './expected/index.js';

declare const driver: Driver;
declare const client: BakeryClient;

class OwnDesserts extends DessertsRepository {
  starred() {
    return this.context.db.bakeryQueries.desserts().all();
  }
}

const app = await createApp({
  driver,
  apis: { bakery: { client } },
  repositories: { desserts: OwnDesserts },
});
const { desserts, reviews } = app.repositories;
expectTypeOf(await desserts.starred()).toEqualTypeOf<Dessert[]>();
expectTypeOf<{ driver: Driver; apis: object }>().not.toExtend<TenonAppOptions>();
expectTypeOf<{ apis: { bakery: { url: string } } }>().not.toExtend<TenonAppOptions>();

const { items } = (await client.getDesserts()).desserts;
expectTypeOf(items.map(toDessert)).toEqualTypeOf<Omit<Dessert, 'favourite'>[]>();

const { data } = await desserts.list().get();
expectTypeOf(data).toEqualTypeOf<{ desserts: { items: Dessert[]; total: number; asOf: Date } }>();
expectTypeOf((await desserts.names().get()).data.desserts.items[0]?.price).toEqualTypeOf<
  number | undefined
>();
expectTypeOf((await reviews.of({ id: 'a' }).get()).data).toEqualTypeOf<Review[]>();
expectTypeOf(desserts.list()).not.toHaveProperty('loadMore');

for (const dessert of data.desserts.items) {
  const { key, settled } = await desserts.create({ input: toDessertInput(dessert) });
  expectTypeOf(key).toEqualTypeOf<string>();
  expectTypeOf(await settled).toEqualTypeOf<{ createDessert: Dessert | null }>();
  for (const entry of writesTo(await app.outbox.entries(), 'Dessert', dessert)) {
    if (entry.name === 'reviews.create') expectTypeOf(entry.arguments.text).toEqualTypeOf<string>();
  }
}
expectTypeOf(await app.preferences.get('darkMode')).toEqualTypeOf<boolean>();
await app.signOut({ clear: (tx) => tx.bakeryQueries.remove({ id: 'a' }) });
