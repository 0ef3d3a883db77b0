import { openSqlite } from 'tenon-codegen/node';
import { onTestFinished, vi } from 'vitest';
import { createApp } from '../../generated/index.js';

export const until = (check) => vi.waitFor(check, 30_000);

export function pageOf({ page }) {
  const dessert = { id: `d${page}`, ownerId: 'u', name: `Dessert ${page}`, description: '' };
  const rest = { imageUrl: null, createdAt: new Date(0), rating: null, reviewCount: 0 };
  return { desserts: { items: [{ ...dessert, ...rest }], total: 2, nextPage: null } };
}

export async function openApp(methods = {}) {
  const client = { getDesserts: vi.fn(async (given) => pageOf(given)), ...methods };
  const app = await createApp({
    driver: await openSqlite(':memory:'),
    apis: { bakery: { client } },
  });
  onTestFinished(() => app.close());
  return { app, client, list: (page) => app.repositories.desserts.list({ page, size: 1 }) };
}

/** Counts the subscriptions of reads or queries: all that were made, and those still open. */
export function counter() {
  const counts = { made: 0, open: 0 };
  function counted(source) {
    const watch = source.watch.bind(source);
    source.watch = (...given) => {
      counts.made++;
      counts.open++;
      const stop = watch(...given);
      return () => (counts.open--, stop());
    };
    return source;
  }
  return { counts, counted };
}
