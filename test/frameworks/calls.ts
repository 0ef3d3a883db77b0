// What every framework's shop must do. It is compiled and run beside that shop's generated client.
import assert from 'node:assert/strict';
import { withResponse } from 'tenon-codegen/runtime';
import { shopValidators } from './generated/apis/shop/validators.js';
import { createShopClient, isShopError } from './generated/index.js';

const shop = createShopClient({ url: process.argv[2] ?? '', validators: shopValidators });

const png = Uint8Array.of(0x89, 0x50, 0xff, 0xfe, 0);
const stored = await withResponse(shop).putPhoto({ body: { file: new File([png], 'me.png') } });
assert.deepEqual([stored.status, stored.data], [201, { name: 'me.png', size: 5 }]);

const photo = await shop.getPhoto();
assert.ok(photo instanceof Blob);
assert.deepEqual(new Uint8Array(await photo.arrayBuffer()), png);

const team: number | null = (await shop.editBaker({ body: { team: null } })).team;
assert.equal(team, null);
assert.equal((await shop.editBaker({ body: {} })).team, 1);

const bake = await shop.getBake({ path: { name: 'rye' } });
assert.equal(bake.kind === 'loaf' ? bake.flour : bake.fruit, 'rye');

const missing = await shop.getBake({ path: { name: 'a bun' } }).catch((error: unknown) => error);
assert.ok(isShopError(missing, 'getBake') && missing.status === 404);

const degrees: number[] = [];
for await (const { data } of shop.watchOven()) degrees.push(data.degrees);
assert.deepEqual(degrees, [180, 200]);
