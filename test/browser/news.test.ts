import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { startServer } from '../../examples/news/server/start-server.js';
import { describeInBrowser } from './chromium.js';
import { startRelay } from './relay.js';
import { eventually, overflowsSideways, readyForOffline, serveExample, visit } from './web-app.js';

const HOUR = 60 * 60 * 1000;

// One person's visit, in order: each test starts where the one before it ended.
describeInBrowser('the space news app', () => {
  let api, relay, site, browser, errors, openTab, tab;

  beforeAll(async () => {
    api = await startServer();
    relay = await startRelay(api.url);
    site = await serveExample('news', relay.url);
    ({ browser, errors, openTab } = await visit(site.url));
  }, 300_000);
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    await site?.stop();
    relay?.stop();
    await api?.stop();
  });

  const cards = (page = tab) => page.locator('[data-article]');
  const ids = (page = tab) =>
    cards(page).evaluateAll((all) => all.map(({ dataset }) => dataset.article));
  const button = (name) => tab.getByRole('button', { name });
  const scrolled = () => tab.evaluate(() => Math.round(scrollY));
  async function search(words) {
    await tab.getByRole('searchbox').press('ControlOrMeta+a');
    await tab.keyboard.type(words, { delay: 30 });
  }

  /** A tab for which time has passed. */
  async function openLater(milliseconds, path) {
    await tab.close();
    tab = await browser.newPage();
    await tab.addInitScript((shift) => {
      const { now } = Date;
      Date.now = () => now() + shift;
    }, milliseconds);
    await tab.goto(path);
  }

  test('shows loading, then an error, and retries', async () => {
    let answer;
    const fate = new Promise((resolve) => (answer = resolve));
    const asked = vi.fn(() => fate);
    relay.intercept = asked;
    tab = await openTab();
    await tab.getByRole('progressbar').waitFor();
    answer('fail');
    await tab.getByText('The server is having trouble.').waitFor();
    await button('Try again').hover();
    expect(asked.mock.calls.length).toBeLessThanOrEqual(3);
    relay.intercept = undefined;
    await button('Try again').click();
    await eventually(ids).toHaveLength(10);
  });

  test('scrolling loads page after page, and a second tab follows', async () => {
    const second = await openTab();
    await eventually(() => ids(second)).toHaveLength(10);
    await tab.bringToFront();
    for (const count of [20, 30]) {
      await cards().last().scrollIntoViewIfNeeded();
      await eventually(ids).toHaveLength(count);
    }
    expect(new Set(await ids()).size).toBe(30);
    await eventually(() => ids(second)).toEqual(await ids());
    await second.close();
  });

  test('offline, the list comes back where it was left, and its articles open', async () => {
    await readyForOffline(tab);
    await browser.setOffline(true);
    await tab.getByText('You are offline.').waitFor();
    const [before, headline] = [await ids(), cards().nth(17).getByRole('link')];
    await headline.evaluate((link) => link.scrollIntoView({ block: 'center' }));
    const [position, title] = [await scrolled(), await headline.innerText()];
    await headline.press('Enter');
    await tab.getByRole('heading', { level: 1, name: title }).waitFor();
    await tab.goBack();
    await eventually(scrolled).toBe(position);
    await tab.goForward();
    await tab.reload();
    await tab.getByRole('heading', { level: 1, name: title }).waitFor();

    await openLater(0, '/');
    await eventually(ids).toEqual(before);
    await eventually(scrolled).toBe(position);
  });

  test('offline, what is not saved says so, and comes on reconnecting', async () => {
    await tab.getByText('You are offline.').waitFor();
    await cards().last().scrollIntoViewIfNeeded();
    await tab.getByText('The server cannot be reached.').waitFor();
    await tab.goto('/articles/7');
    await tab.getByText('This article is not saved here').waitFor();
    await browser.setOffline(false);
    await tab.getByRole('article').waitFor();
  });

  test('searches the saved articles offline, whatever is typed', async () => {
    await browser.setOffline(true);
    await search('ancient lak');
    await eventually(ids).toHaveLength(3);
    expect(await cards().first().locator('mark').allInnerTexts()).toEqual(['ancient', 'lake']);
    await tab.reload();
    await eventually(ids).toHaveLength(3);
    expect(await tab.getByRole('searchbox').inputValue()).toBe('ancient lak');
    await search('"xyzzy AND (*');
    await tab.getByText('Nothing matches').waitFor();
    await tab.goBack();
    await tab.getByRole('article').waitFor();
    await browser.setOffline(false);
  });

  test('an unknown article is not found, and every page fits a phone', async () => {
    await tab.setViewportSize({ width: 340, height: 700 });
    expect(await overflowsSideways(tab)).toBe(false);
    await tab.goto('/articles/999999999');
    await tab.getByRole('link', { name: 'Go to the front page' }).click();
    await cards().first().waitFor();
    expect(await overflowsSideways(tab)).toBe(false);
  });

  test('an expired list is marked as stale until a refresh succeeds', async () => {
    relay.intercept = () => 'fail';
    await openLater(HOUR, '/');
    await tab.getByText('may be out of date').waitFor();
    await tab.getByText('The server is having trouble.').waitFor();
    relay.intercept = undefined;
    const saved = await ids();
    await button('Refresh').click();
    await tab.getByText('may be out of date').waitFor({ state: 'detached' });
    expect(await ids()).toEqual(expect.arrayContaining(saved));
  });

  test('articles of over a week ago are evicted, from the search index too', async () => {
    await tab.evaluate(() => scrollTo(0, 0));
    await tab.getByRole('heading', { level: 1 }).click();
    await openLater(8 * 24 * HOUR, '/');
    await eventually(ids).toHaveLength(10);
    await tab.getByText('may be out of date').waitFor({ state: 'detached' });
    await openLater(8 * 24 * HOUR, '/search?q=lake');
    await tab.getByText('found in the 10 articles').waitFor();
  });

  test('opens with its web server stopped', async () => {
    await site.stop();
    await openLater(0, '/');
    await eventually(ids).toHaveLength(10);
  });

  test('no article is evicted for the time that the API cannot be reached', async () => {
    await openLater(30 * 24 * HOUR, '/search?q=lake');
    await tab.getByText('found in the 10 articles').waitFor();
  });
});
