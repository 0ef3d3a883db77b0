import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { createApp, type TenonApp } from '../../generated/index.js';
import { startServer } from '../server/start-server.js';

const MENU = [
  { name: 'Tarte Tatin', description: 'Apples, caramel, and a flip at the end.' },
  { name: 'Pavlova', description: 'Crisp meringue under cream and berries.' },
  { name: 'Mochi', description: 'Soft rice cake around red bean paste.' },
];

const folder = mkdtempSync(join(tmpdir(), 'tenon-tour-'));
const server = await startServer();

async function openApp(): Promise<TenonApp> {
  return createApp({
    driver: await openSqlite(join(folder, 'desserts.db')),
    apis: { bakery: { url: server.url } },
  });
}

async function printList(app: TenonApp): Promise<void> {
  const { data, fromCache } = await app.repositories.desserts.list({ page: 1, size: 10 }).get();
  console.log(`   ${data.desserts.total} desserts, from ${fromCache ? 'SQLite' : 'the server'}:`);
  for (const { name, description, favourite } of data.desserts.items) {
    console.log(`   ${favourite ? '*' : '-'} ${name}: ${description}`);
  }
}

console.log(`\n1. A GraphQL server is up at ${server.url}.`);
const online = await openApp();
const credentials = { email: `taster${Date.now()}@example.com`, password: 'a spoonful of sugar' };
await online.apis.bakery.signUp({ input: { name: 'Taster', ...credentials } });
const { signIn } = await online.apis.bakery.signIn({ input: credentials });
await online.tokens.bakery.set(signIn.token);
console.log(`2. Signed in as ${signIn.user.name}. The token is stored in SQLite.`);

console.log('3. Add desserts and list them.');
for (const input of MENU) {
  const values = { owner_id: signIn.user.id, created_at: new Date() };
  await online.repositories.desserts.create({ input }, { values });
}
await online.outbox.flush();
await printList(online);

const { id, name } = await online.db.dessertQueries
  .selectAll()
  .all()
  .then(([newest]) => {
    if (newest === undefined) throw new Error('The list was not stored.');
    return newest;
  });
const { settled } = await online.repositories.reviews.create(
  { dessertId: id, input: { rating: 5, text: 'Gone in two bites.' } },
  { values: { author_id: signIn.user.id, author_name: signIn.user.name, created_at: new Date() } },
);
const { createReview } = await settled;
await online.db.dessertQueries.setFavourite({ id, favourite: true });
console.log(
  `4. Reviewed ${name} on ${createReview.created_at.toDateString()}, and starred it here.`,
);

await online.close();
await server.stop();
console.log('5. Stopped the server and closed the database. Reopen the file and list again.');
const offline = await openApp();
await printList(offline);

console.log('6. The cache is ordinary tables, so named SQL can query it.');
for (const { name, average, reviews } of await offline.db.reviewQueries.selectRatings().all()) {
  console.log(
    `   ${name}: ${average === null ? 'no reviews' : `${average} of 5, from ${reviews}`}`,
  );
}
await offline.close();
rmSync(folder, { recursive: true });
