// Each dump is what a release stored. A later release must open it whole, migrating it if need be.
import { readFileSync } from 'node:fs';
import { openPostgres } from 'tenon-codegen/postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { CACHE_ONLY, namesOf } from '../app/support/world.js';
import { createApp } from '../cases/postgres/repositories/expected/index.js';
import { engines } from '../postgres/servers.js';
import { generateProject } from '../support/project.js';
import { idOf, productInput, startShop } from './shop-server.js';

const laterRelease = generateProject(
  {
    'sql/migrations/1_notes.sql': 'CREATE TABLE note (body TEXT NOT NULL);',
    'sql/migrations/2_seed.sql': "INSERT INTO note VALUES ('once');",
    'sql/migrations/3_more.sql': "INSERT INTO note VALUES ('later');",
  },
  { sql: { dialect: 'postgres' } },
);

describe.each(engines)('format 1 on %s', (_, empty) => {
  async function restore(name: string) {
    const source = await empty();
    const dump = readFileSync(new URL(name, import.meta.url), 'utf8');
    await ('exec' in source ? source.exec(dump) : source.query(dump));
    return source;
  }

  async function openStoredApp() {
    const source = await restore('postgres-app-1.sql');
    const { shop, url, close } = await startShop();
    onTestFinished(close);
    shop.isUp = false;
    const apis = { shop: { url, retries: 0 } };
    const app = await createApp({ driver: await openPostgres(source), apis });
    onTestFinished(() => app.close());
    const cached = async () =>
      (await app.repositories.products.list().get(CACHE_ONLY)).data.products;
    return { source, shop, app, cached };
  }

  test('keeps its results, local columns, preferences and tokens', async () => {
    const { app, cached } = await openStoredApp();
    const { madeAt, ...alike } = productInput('Hat');
    expect(await cached()).toEqual([
      { ...alike, id: idOf(1), price: '9.50', made_at: madeAt, notes: ['mine'], offers: [] },
    ]);
    expect(await app.preferences.get('columns')).toBe(5);
    expect(await app.tokens.shop.get()).toEqual({ accessToken: 'access', refreshToken: 'refresh' });
  });

  test('sends its queued writes in order, with real keys for temporary ones, and keeps the refused one', async () => {
    const { app, shop, source } = await openStoredApp();
    shop.isUp = true;
    await app.outbox.flush();
    await app.outbox.flush();
    expect(shop.requests.map(({ variables }) => variables.id ?? variables.input.name)).toEqual([
      idOf(2),
      'Cap',
      'Scarf',
      idOf(4),
    ]);
    expect(shop.requests[0].key).toBe('0dee4694-1e73-4594-880a-4ae882610cd7');
    expect(shop.requests[1].variables.input.madeAt).toBe('2024-05-01T10:00:00.123Z');
    expect((await source.query('SELECT id, name FROM shop.product ORDER BY id')).rows).toEqual([
      { id: idOf(1), name: 'Hat' },
      { id: idOf(3), name: 'Cap' },
    ]);
    expect(await app.outbox.entries()).toMatchObject([
      { status: 'refused', arguments: { id: idOf(1) } },
    ]);
  });

  test('undoes a queued deletion, with its local JSON and its children', async () => {
    const { app, cached } = await openStoredApp();
    await app.outbox.discard('0dee4694-1e73-4594-880a-4ae882610cd7');
    const products = await cached();
    expect(namesOf(products)).toEqual(['Hat', 'Belt']);
    expect(products[1]).toMatchObject({ notes: ['mine'], offers: [{ id: 9007199254740993n }] });
  });

  test('knows the migrations that have run', async () => {
    const source = await restore('postgres-migrations-1.sql');
    const { openDatabase } = await (await laterRelease).load();
    await (await openDatabase(await openPostgres(source))).close();
    expect((await source.query('SELECT body FROM note')).rows).toEqual([
      { body: 'once' },
      { body: 'later' },
    ]);
  });
});
