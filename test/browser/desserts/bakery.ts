import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { seedMenu } from '../../../examples/desserts/seed-menu.js';
import { startServer } from '../../../examples/server/start-server.js';
import { createBakeryClient } from '../../../generated/index.js';
import { newDatabase, serverUrl } from '../../postgres/servers.js';
import { scratchFolder } from '../../support/project.js';
import { startRelay } from '../relay.js';
import { serveExample } from '../web-app.js';

export const PASSWORD = 'a spoonful of sugar';

/**
 * The app and its server, with a relay between them, for the tests of one file. The server's data is
 * in PostgreSQL if the tests have one, and otherwise in PGlite. It outlasts a restart.
 */
export function openBakery() {
  let storage, api, port;

  const bakery = {
    site: undefined,
    relay: undefined,
    apiUrl: '',
    async startApi(options = {}) {
      await bakery.stopApi();
      api = await startServer({ ...storage, port, ...options });
      bakery.apiUrl = api.url;
      port = Number(new URL(api.url).port);
    },
    async stopApi() {
      await api?.stop();
      api = undefined;
    },
    /** The requests that have reached the server, and hold this text. */
    sent: (text) => bakery.relay.requests.filter(({ body }) => body.includes(text)),
    client: (token?) => createBakeryClient({ url: api.url, auth: { getToken: () => token } }),

    /** A new account, with a client that stands for its owner's other device. */
    async newUser(name = 'Robin') {
      const input = { name, email: `${randomUUID()}@example.com`, password: PASSWORD };
      const { token } = (await bakery.client().signUp({ input })).signUp;
      const elsewhere = bakery.client(token);
      const addDessert = async (name) =>
        (await elsewhere.createDessert({ input: { name, description: 'Sweet.' } })).createDessert
          .id;
      const addReview = async (dessertId, text, rating = 4) =>
        (await elsewhere.createReview({ dessertId, input: { rating, text } })).createReview.id;
      return { ...input, elsewhere, addDessert, addReview };
    },
    dessert: async (dessertId) => (await bakery.client().getReviews({ dessertId })).dessert,
    reviews: async (dessertId) => (await bakery.dessert(dessertId)).reviews.map(({ text }) => text),
    async menu() {
      const { desserts } = await bakery.client().getDesserts({ page: 1, size: 100 });
      return desserts.items.map(({ name }) => name);
    },

    /** Keeps the replies to requests that hold this text, until the function that it gives is called. */
    holdRepliesTo(text) {
      let release;
      const holdReply = new Promise((resolve) => (release = resolve));
      bakery.relay.intercept = ({ body }) => body.includes(text) && { holdReply };
      return release;
    },

    /** Has the server carry out the next request that holds this text, and loses its reply. */
    loseReplyTo(text) {
      bakery.relay.intercept = ({ body }) => {
        if (!body.includes(text)) return undefined;
        bakery.relay.intercept = undefined;
        return 'drop-reply';
      };
    },
  };

  beforeAll(async () => {
    storage = serverUrl
      ? { databaseUrl: await newDatabase() }
      : { dataDir: join(scratchFolder(), 'data') };
    await bakery.startApi();
    await seedMenu(api.url);
    bakery.relay = await startRelay(api.url);
    bakery.site = await serveExample('desserts', bakery.relay.url);
  }, 300_000);
  afterAll(async () => {
    await bakery.site?.stop();
    bakery.relay?.stop();
    await bakery.stopApi();
  });
  return bakery;
}
