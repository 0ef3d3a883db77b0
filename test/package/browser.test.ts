import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { describeInBrowser, launchBrowser, PATIENCE } from '../browser/chromium.js';
import { repository, scratchFolder } from '../support/project.js';
import { install, newcomerProject, run, strictOptions } from './newcomer.js';

const page = `
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { openSqlite } from 'tenon-codegen/browser';
import { createAppContext, useQuery, useRead } from 'tenon-codegen/react';
import { createApp, type TenonApp } from './generated/index.js';

const { AppProvider, useApp } = createAppContext<TenonApp>();

function Cakes() {
  const { repositories, db } = useApp();
  const { data, fromCache } = useRead(repositories.cakes.list());
  const rows = useQuery(db.cakeQueries.selectAll()).data;
  return <p>{data?.cakes[0]?.name} {String(fromCache)} {rows?.length}</p>;
}

const fetch = async (): Promise<Response> => {
  if (location.search === '?offline') throw new TypeError('Failed to fetch');
  return Response.json({ data: { cakes: [{ id: '1', name: 'Opéra' }] } });
};
const worker = () => new Worker(new URL('./own-worker.ts', import.meta.url), { type: 'module' });
const app = await createApp({
  driver: await openSqlite('shop.db', location.search === '?own-worker' ? { worker } : {}),
  apis: { shop: { url: '/graphql', fetch } },
});
createRoot(document.body.appendChild(document.createElement('div'))).render(
  <StrictMode><AppProvider app={app}><Cakes /></AppProvider></StrictMode>,
);
`;

describeInBrowser('the packed package under Vite, with no Vite config', () => {
  let root, vite, browser;

  beforeAll(async () => {
    root = newcomerProject({
      'index.html': '<meta charset="utf-8"><script type="module" src="/main.tsx"></script>',
      'main.tsx': page,
      'own-worker.ts':
        "import { serveSqlite } from 'tenon-codegen/browser/worker';\nserveSqlite();",
      'tsconfig.json': JSON.stringify({ compilerOptions: { ...strictOptions, jsx: 'react-jsx' } }),
    });
    const tarball = run(repository, 'npm', 'pack', '--silent', '--pack-destination', root).trim();
    const react = ['react@19', 'react-dom@19', '@types/react@19', '@types/react-dom@19'];
    install(root, `./${tarball}`, 'typescript@7', 'vite@8', ...react);
    run(root, 'npx', '--no', 'tenon', 'generate');
    vite = await import(pathToFileURL(join(root, 'node_modules/vite/dist/node/index.js')).href);
    browser = await launchBrowser(scratchFolder());
  });
  afterAll(() => browser?.close());

  async function expectWorkingApp(server) {
    try {
      const tab = await browser.newPage();
      for (const [query, shown] of [
        ['', 'Opéra false 1'],
        ['?offline', 'Opéra true 1'],
        ['?own-worker', 'Opéra false 1'],
      ]) {
        await tab.goto(server.resolvedUrls.local[0] + query);
        await expect.poll(() => tab.locator('body').innerText(), PATIENCE).toBe(shown);
      }
    } finally {
      await server.close();
    }
  }

  test('compiles', () => {
    expect(run(root, 'npx', '--no', 'tsc')).toBe('');
  });

  test('runs in development', async () => {
    const server = await vite.createServer({ root, logLevel: 'warn', server: { port: 0 } });
    await expectWorkingApp(await server.listen());
  });

  test('runs as a build', async () => {
    run(root, 'npx', '--no', 'vite', 'build');
    await expectWorkingApp(await vite.preview({ root, preview: { port: 0 } }));
  });
});
