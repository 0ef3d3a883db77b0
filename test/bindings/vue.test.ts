// @vitest-environment happy-dom
import { rowKey } from 'tenon-codegen/runtime';
import {
  createAppContext,
  useOutbox,
  usePreference,
  useQuery,
  useRead,
  useSuspenseRead,
  useWrite,
} from 'tenon-codegen/vue';
import { expect, onTestFinished, test } from 'vitest';
import { createApp, createSSRApp, effectScope, h, reactive, ref, Suspense } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { counter, openApp, until } from './open-app.js';

function inScope(work) {
  const scope = effectScope();
  onTestFinished(() => scope.stop());
  return { scope, used: scope.run(work) };
}
const nameIn = (data) => data.value?.desserts.items[0].name;

test.each([false, true])(
  'a read follows its arguments until its scope ends; keepPrevious: %s',
  async (keepPrevious) => {
    const { list } = await openApp();
    const { counts, counted } = counter();
    const page = ref(1.2);
    const { used, scope } = inScope(() =>
      useRead(() => counted(list(Math.floor(page.value))), { keepPrevious }),
    );
    await until(() => expect(nameIn(used.data)).toBe('Dessert 1'));
    page.value = 1.5;
    await used.refresh();
    expect(counts.made).toBe(1);
    page.value = 2;
    await Promise.resolve();
    expect(nameIn(used.data)).toBe(keepPrevious ? 'Dessert 1' : undefined);
    await until(() => expect(nameIn(used.data)).toBe('Dessert 2'));
    scope.stop();
    expect(counts).toEqual({ made: 2, open: 0 });
  },
);

test('queries, writes, the outbox and preferences are reactive', async () => {
  const { app, list } = await openApp();
  await list(1).get();
  const [name] = Object.keys(app.preferences.defaults);
  const { used } = inScope(() => ({
    rows: useQuery(app.db.dessertQueries.selectAll()).data,
    write: useWrite(app.db.dessertQueries.removeAll),
    outbox: useOutbox(app.outbox),
    preference: usePreference(app.preferences, name),
  }));
  await until(() => expect(used.rows.value).toHaveLength(1));
  await used.write.run();
  expect(used.write.data.value.changes).toBe(1);
  await until(() => expect([used.rows.value, used.outbox.status.value]).toEqual([[], 'success']));
  used.preference.value = 'other';
  await until(() => expect(used.preference.value).toBe('other'));
});

test('the app, its reads and its queries work inside proxies', async () => {
  const { app: raw, list } = await openApp();
  const state = reactive({ app: raw, read: list(1), query: raw.db.dessertQueries.selectAll() });
  const { app, read, query } = state;
  state.data = (await read.get()).data;
  expect(rowKey(state.data.desserts.items[0])).toBeTypeOf('string');
  expect([list(1).equals(read), raw.db.dessertQueries.selectAll().equals(query)]).toEqual([
    true,
    true,
  ]);
  expect([await query.all(), query.tables]).toEqual([[await query.one()], ['dessert']]);
  for await (const row of query.iterate()) expect(row.id).toBe('d1');
  expect(await new Promise((resolve) => query.watch(resolve))).toHaveLength(1);
  expect(await app.db.kysely.selectFrom('dessert').selectAll().execute()).toHaveLength(1);
  await app.tokens.bakery.set('secret');
  expect([await app.tokens.bakery.getToken(), await app.outbox.entries()]).toEqual(['secret', []]);
});

test('a component awaits a read under Suspense, and a server neither waits nor watches', async () => {
  const { app } = await openApp();
  const { counts, counted } = counter();
  const { provideApp, useApp } = createAppContext();
  const Name = {
    async setup() {
      const { repositories } = useApp();
      const { data } = await useSuspenseRead(() =>
        counted(repositories.desserts.list({ page: 1, size: 1 })),
      );
      return () => h('p', nameIn(data) ?? 'none');
    },
  };
  const page = { render: () => h(Suspense, null, { default: h(Name), fallback: h('p', 'wait') }) };
  const [server, client] = [createSSRApp(page), createApp(page)];
  for (const root of [server, client]) provideApp(app, root);
  expect([await renderToString(server), counts.made]).toEqual(['<p>none</p>', 0]);

  const container = document.createElement('div');
  client.mount(container);
  expect(container.textContent).toBe('wait');
  await until(() => expect(container.textContent).toBe('Dessert 1'));
  client.unmount();
  expect(counts.open).toBe(0);
});
