import { openSqlite } from 'tenon-codegen/node';
import { createApp } from '../../cases/app/bakery-graphql/expected/index.js';

// A process to be killed. It queues writes without end, and prints each once it is queued.
const [path, url, prefix] = process.argv.slice(2);
const app = await createApp({ driver: await openSqlite(path), apis: { bakery: { url } } });
for (let count = 0; ; count++) {
  const name = `${prefix}${count}`;
  const { key } = await app.repositories.desserts.create({
    input: { name, price: 1, bakedAt: new Date(0) },
  });
  console.log(name);
  await app.repositories.reviews.create({ dessertId: key, text: `of ${name}` });
  console.log(`of ${name}`);
  await new Promise((done) => setTimeout(done, 1));
}
