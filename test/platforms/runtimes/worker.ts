import { withKysely } from 'tenon-codegen/kysely';
import { callApi } from './call-api.ts';
import { conform } from './conform.ts';
import {
  deserialize,
  serialize,
} from './node_modules/tenon-codegen/dist/runtime/app/storage/tagged-json.js';

/** Cloudflare's own databases refuse BEGIN and SAVEPOINT, so statements go to the test's SQLite. */
function remoteDriver(url: string) {
  return withKysely({
    dialect: 'sqlite',
    async execute(...call) {
      const response = await fetch(url, { method: 'POST', body: serialize(call) });
      if (!response.ok) throw new Error(await response.text());
      return deserialize(await response.text());
    },
    close: () => undefined,
  });
}

export default {
  async test(_controller, { API }) {
    const outcomes = await conform({
      open: (name) => remoteDriver(`${API}/${name}`),
      shared: false,
    });
    console.log(JSON.stringify({ notes: await callApi(API), outcomes }));
  },
};
