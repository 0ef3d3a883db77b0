import { expectTypeOf } from 'vitest';
import type { Item, Problem } from './expected/apis/shop/index.js';
import { isShopError, type ShopClient, type ShopClientOptions } from './expected/index.js';

export async function use(shop: ShopClient, error: unknown): Promise<void> {
  expectTypeOf(
    await shop.getItem({ path: { id: 7 }, query: {}, headers: {} }),
  ).toEqualTypeOf<Item>();
  expectTypeOf(await shop.putItem({ path: { id: 7 }, body: { id: 7 } })).toEqualTypeOf<
    Item | undefined
  >();
  expectTypeOf(await shop.getReport()).toEqualTypeOf<Item[] | string | Blob>();
  expectTypeOf(await shop.download()).toBeUnknown();
  const album = await shop.addPhotos({ body: { cover: new Uint8Array(), photos: [new Blob()] } });
  expectTypeOf(album.cover).toEqualTypeOf<string | undefined>();
  for await (const { data } of shop.watchChanges()) expectTypeOf(data).toEqualTypeOf<Item>();
  for await (const { data } of shop.advise.stream()) expectTypeOf(data).toBeString();

  if (!isShopError(error, 'getItem')) return;
  if (error.status === 404) expectTypeOf(error.body).toEqualTypeOf<{ missing: string }>();
  if (error.status === 422) expectTypeOf(error.body).toEqualTypeOf<Problem>();
  if (error.status === 500) expectTypeOf(error.body).toEqualTypeOf<{ trace?: number }>();
}

expectTypeOf<keyof NonNullable<NonNullable<ShopClientOptions['auth']>['apiKeys']>>().toEqualTypeOf<
  'cookieKey' | 'headerKey' | 'queryKey'
>();
