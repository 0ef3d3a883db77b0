// @vitest-environment happy-dom
import { build } from 'esbuild';
import { join } from 'node:path';
import { compile } from 'svelte/compiler';
import { expect, test } from 'vitest';
import { counter, openApp, until } from './open-app.js';

const page = `<script>
  import { createAppContext, useOutbox, usePreference, useQuery, useRead, useWrite } from 'tenon-codegen/svelte';
  const { given, counted } = $props();
  const { provideApp, useApp } = createAppContext();
  provideApp(given);
  const app = $state(useApp());
  const filter = $state({ page: 1, size: 1 });
  const list = useRead(() => counted(app.repositories.desserts.list(filter)), { keepPrevious: true });
  const rows = useQuery(() => app.db.dessertQueries.selectAll());
  const outbox = useOutbox(app.outbox);
  const theme = usePreference(app.preferences, Object.keys(app.preferences.defaults)[0]);
  const next = useWrite(async () => (theme.current = 'other', ++filter.page));
</script>
<button onclick={next.run}>
  {list.data?.desserts.items[0].name ?? list.status}, {rows.data?.length}, {outbox.status}, {next.status}, {theme.current === 'other'}
</button>`;

/** The page with Svelte's own runtime for that side, as a bundler gives it. */
async function load(generate: 'client' | 'server') {
  const runtime =
    generate === 'client' ? "{ mount, unmount } from 'svelte'" : "{ render } from 'svelte/server'";
  const { outputFiles } = await build({
    stdin: {
      contents: `${compile(page, { generate }).js.code}\nexport ${runtime};`,
      resolveDir: import.meta.dirname,
    },
    alias: {
      'tenon-codegen/svelte': join(import.meta.dirname, '../../runtime/bindings/svelte/index.ts'),
    },
    platform: generate === 'client' ? 'browser' : 'node',
    bundle: true,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    write: false,
  });
  const module = { exports: {} };
  new Function('module', 'require', outputFiles[0].text)(module, process.getBuiltinModule);
  return module.exports;
}

test('a component follows its state, through proxies, until it is unmounted', async () => {
  const [{ app }, { default: Page, mount, unmount }] = await Promise.all([
    openApp(),
    load('client'),
  ]);
  const { counts, counted } = counter();
  const target = document.body.appendChild(document.createElement('div'));
  const mounted = mount(Page, { target, props: { given: app, counted } });
  await until(() => expect(target.textContent).toBe('Dessert 1, 1, success, idle, false'));
  target.querySelector('button').click();
  await until(() => expect(target.textContent).toBe('Dessert 2, 2, success, success, true'));
  await unmount(mounted);
  await until(() => expect(counts).toEqual({ made: 2, open: 0 }));
});

test('a server renders the loading state, and watches nothing', async () => {
  const [{ app }, { default: Page, render }] = await Promise.all([openApp(), load('server')]);
  const { counts, counted } = counter();
  expect(render(Page, { props: { given: app, counted } }).body).toContain(
    'loading, , loading, idle',
  );
  expect(counts.made).toBe(0);
});
