import { join } from 'node:path';
import { build, preview } from 'vite';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { repository, scratchFolder } from '../../support/project.js';
import { describeInBrowser } from '../chromium.js';
import { readyForOffline } from '../web-app.js';
import { openBakery } from './bakery.js';
import { addDessert, arrive, banner, expectAccepted, link, postReview, review } from './person.js';

const root = join(repository, 'examples/desserts');

/** Builds the app with another tagline, which changes its script's name and its service worker. */
async function release(outDir, tagline) {
  const reword = {
    name: 'reword',
    enforce: 'pre',
    transform: (code, id) =>
      id.endsWith('menu-page.tsx') ? code.replaceAll('What’s for pudding?', tagline) : undefined,
  };
  vi.stubEnv('NODE_ENV', 'production');
  const options = { root, logLevel: 'error', build: { outDir, emptyOutDir: true } };
  await build({ ...options, plugins: [reword] }).finally(() => vi.unstubAllEnvs());
}

describeInBrowser('the desserts app through outages', () => {
  const bakery = openBakery();
  const outDir = scratchFolder();
  beforeAll(() => release(outDir, 'First release'));

  /** Serves a build straight before the API, on a port that it keeps through a restart. */
  async function serve(port = 0) {
    const proxy = { '/graphql': new URL(bakery.apiUrl).origin };
    const config = { root, logLevel: 'silent', configFile: false, build: { outDir } };
    const server = await preview({ ...config, preview: { port, strictPort: true, proxy } });
    onTestFinished(() => server.close());
    return { url: server.resolvedUrls.local[0], stop: () => server.close() };
  }

  async function start() {
    const site = await serve();
    const user = await bakery.newUser();
    const dessertId = await user.addDessert('Trifle');
    await user.addReview(dessertId, 'Good.');
    const visit = await arrive({ ...bakery, site }, { user });
    await link(visit.tab, 'Trifle').first().click();
    await review(visit.tab, 'Good.').waitFor();
    await readyForOffline(visit.tab);
    return { ...visit, site, dessertId };
  }

  test('with both servers stopped it reloads, takes writes, and sends them later', async () => {
    const { tab, site, dessertId } = await start();
    await site.stop();
    await bakery.stopApi();
    await expect(fetch(site.url)).rejects.toThrow();
    await tab.reload();
    await review(tab, 'Good.').waitFor();
    await postReview(tab, 'Nobody is listening.');
    await banner(tab).getByText('1 change waiting to be sent').waitFor();
    await tab.reload();
    await review(tab, 'Nobody is listening.').getByText('Pending').waitFor();

    await bakery.startApi();
    await serve(Number(new URL(site.url).port));
    await expectAccepted(tab, 'Nobody is listening.');
    expect(await bakery.reviews(dessertId)).toEqual(['Good.', 'Nobody is listening.']);
  });

  test('writes that one release has queued are sent once after an update', async () => {
    const { tab, openTab, dessertId } = await start();
    const oldTab = await openTab();
    await oldTab.getByText('First release').waitFor();
    await bakery.stopApi();
    await postReview(tab, 'Before the update.');
    await link(tab, 'Menu').click();
    await addDessert(tab, 'Old-fashioned');
    await postReview(tab, 'Of a dessert that is unsent.');
    await link(tab, 'Menu').click();

    await release(outDir, 'Second release');
    await tab.evaluate(async () => {
      const { serviceWorker } = navigator;
      const changed = new Promise((resolve) => (serviceWorker.oncontrollerchange = resolve));
      await (await serviceWorker.ready).update();
      await changed;
    });
    await tab.reload();
    await tab.getByText('Second release').waitFor();
    await banner(tab).getByText('3 changes waiting to be sent').waitFor();

    await bakery.startApi();
    for (const page of [tab, oldTab]) await banner(page).waitFor({ state: 'detached' });
    expect(await bakery.reviews(dessertId)).toEqual(['Good.', 'Before the update.']);
    await link(oldTab, 'Old-fashioned').click();
    await expectAccepted(oldTab, 'Of a dessert that is unsent.');
    await oldTab.getByText('1 review').waitFor();
    expect((await bakery.menu()).filter((name) => name === 'Old-fashioned')).toHaveLength(1);
  });
});
