import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { startServer } from '../../examples/news/server/start-server.js';
import { describeInBrowser } from './chromium.js';
import { startRelay } from './relay.js';
import { eventually, serveExample, visit } from './web-app.js';

const HOUR = 60 * 60 * 1000;
const DAY = 24 * HOUR;

// Each test is a new reader, with nothing saved.
describeInBrowser('a reader of the space news', () => {
  let api, relay, site, browser, errors, openTab, tab, elapsed;

  beforeAll(async () => {
    api = await startServer();
    relay = await startRelay(api.url);
    site = await serveExample('news', relay.url);
  }, 300_000);
  beforeEach(async () => {
    elapsed = 0;
    const { now } = Date;
    vi.spyOn(Date, 'now').mockImplementation(() => now() + elapsed);
    relay.intercept = undefined;
    ({ browser, errors, openTab } = await visit(site.url, { serviceWorkers: 'block' }));
    await browser.addInitScript(() => {
      const { now } = Date;
      Date.now = () => now() + Number(globalThis.localStorage.elapsed ?? 0);
    });
    tab = await openTab();
    await eventually(ids).toHaveLength(10);
  });
  afterEach(async () => {
    vi.restoreAllMocks();
    await browser.close();
    expect(errors).toEqual([]);
  });
  afterAll(async () => {
    await site?.stop();
    relay?.stop();
    await api?.stop();
  });

  const cards = (page = tab) => page.locator('[data-article]');
  const ids = (page = tab) =>
    cards(page).evaluateAll((all) => all.map(({ dataset }) => dataset.article));
  const button = (name, page = tab) => page.getByRole('button', { name });
  const box = () => tab.getByRole('searchbox');
  const focused = () => tab.evaluate(() => document.activeElement.tagName);
  const frames = (page = tab) =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 50))));

  /** Moves the clocks of the server and of every tab. */
  async function pass(milliseconds) {
    elapsed += milliseconds;
    await tab.evaluate((total) => (localStorage.elapsed = total), elapsed);
  }
  async function load(count) {
    for (let shown = (await ids()).length; shown < count; shown += 10) {
      await cards().last().scrollIntoViewIfNeeded();
      await eventually(ids).toHaveLength(shown + 10);
    }
  }
  async function search(words) {
    await box().press('ControlOrMeta+a');
    await tab.keyboard.type(words, { delay: 30 });
  }
  /** Scrolls to a card, and gives its link and a check that it is still there on the screen. */
  async function readAt(index, page = tab) {
    const id = (await ids(page))[index];
    const link = page.locator(`[data-article="${id}"] a`);
    await link.evaluate((one) => one.scrollIntoView({ block: 'center' }));
    await frames(page);
    const { y } = await link.boundingBox();
    const moved = async () => Math.abs((await link.boundingBox()).y - y);
    return { link, expectSamePlace: () => eventually(moved).toBeLessThan(2) };
  }
  async function open(link) {
    await link.click();
    await link.page().getByRole('article').waitFor();
  }

  test('types in the search box from any page, key by key', async () => {
    for (const leave of [() => undefined, () => open(cards().first().getByRole('link'))]) {
      await leave();
      await search('ancient lake');
      expect(await box().inputValue()).toBe('ancient lake');
      await tab.getByText('1 found').waitFor();
      expect(await focused()).toBe('INPUT');
    }
    await search(' ');
    await tab.getByText('Type to search').waitFor();
    expect(await ids()).toEqual([]);
  });

  test('finds every match, by topic and source too, however an accent is typed', async () => {
    await load(70);
    for (const [words, found] of [
      ['the', '70'],
      ['astronomy', '14'],
      ['apogee weekly', '2[34]'],
      ['Séléné'.normalize('NFD'), '[67]'],
      ['xyzzy', '0'],
      ['selene', '[67]'],
    ]) {
      await search(words);
      const status = tab.getByText(new RegExp(`^${found} found in the 70`));
      await status.waitFor();
      expect(await ids()).toHaveLength(parseInt(await status.innerText()));
    }
  });

  test('comes back to the same search result', async () => {
    await load(30);
    await search('the');
    await tab.getByText('30 found').waitFor();
    const { link, expectSamePlace } = await readAt(22);
    await open(link);
    await tab.goBack();
    await expectSamePlace();
    await tab.reload();
    await expectSamePlace();
  });

  test('goes on from the same place with the Tab key, after Back or a reload', async () => {
    await load(30);
    const expectTabToStay = async ({ expectSamePlace }) => {
      await expectSamePlace();
      await tab.keyboard.press('Tab');
      await frames();
      expect(await tab.locator('[data-article] a:focus').count()).toBe(1);
      await expectSamePlace();
    };
    const first = await readAt(12);
    await tab.reload();
    await expectTabToStay(first);
    const second = await readAt(20);
    await open(second.link);
    await tab.goBack();
    await expectTabToStay(second);
    await open(second.link);
    await tab.getByRole('link', { name: '← Latest' }).click();
    await expectTabToStay(second);
  });

  test.each([10, 70])('stays at an article that new ones push down a list of %i', async (count) => {
    await load(count);
    const { link, expectSamePlace } = await readAt(4);
    for (const comeBack of [() => tab.goBack(), () => tab.goBack().then(() => tab.reload())]) {
      const newest = Number((await ids())[0]);
      await open(link);
      await pass(DAY);
      await comeBack();
      await eventually(async () => Number((await ids())[0])).toBeGreaterThan(newest);
      await expectSamePlace();
    }
  });

  test('keeps a place in each tab, whatever the other does', async () => {
    await load(70);
    const here = await readAt(45);
    await open(here.link);
    const second = await openTab();
    await eventually(() => ids(second)).toHaveLength(70);
    const there = await readAt(5, second);
    await tab.bringToFront();
    await tab.goBack();
    await here.expectSamePlace();
    await second.reload();
    await there.expectSamePlace();
  });

  test('loses nothing to Refresh in another tab', async () => {
    await load(70);
    const before = await ids();
    const { expectSamePlace } = await readAt(45);
    await box().focus();
    const second = await openTab();
    await eventually(() => ids(second)).toEqual(before);
    await pass(6 * HOUR);
    await button('Refresh', second).click();
    await tab.bringToFront();
    await eventually(async () => (await ids())[0]).not.toBe(before[0]);
    expect(await ids()).toEqual(expect.arrayContaining(before));
    await expectSamePlace();
  });

  test('is told by title what is not saved, and keeps the focus through "Try again"', async () => {
    relay.intercept = () => 'fail';
    await tab.goto('/articles/7');
    await button('Try again').focus();
    expect(await tab.title()).toBe('This article is not saved here');
    let answer;
    relay.intercept = () => new Promise((resolve) => (answer = resolve));
    await tab.keyboard.press('Enter');
    await eventually(() => answer).toBeDefined();
    relay.intercept = () => 'fail';
    answer('fail');
    await button('Try again').waitFor();
    expect(await focused()).toBe('BUTTON');
    relay.intercept = undefined;
    await tab.keyboard.press('Enter');
    await tab.getByRole('article').waitFor();
    expect(await focused()).toBe('MAIN');
    expect(await tab.title()).toBe(await tab.getByRole('heading', { level: 1 }).innerText());
  });

  test.each([500, 503, 'unreachable'])(
    'keeps every article through days of an API that is %s, and the old ones go after',
    async (failure) => {
      await load(30);
      await tab.evaluate(() => scrollTo(0, 0));
      await frames();
      const saved = await ids();
      await browser.route('**/api/**', (route) =>
        failure === 'unreachable'
          ? route.abort()
          : route.fulfill({ status: failure, json: { detail: 'Broken' } }),
      );
      for (const days of [4, 4, 30]) {
        await pass(days * DAY);
        await tab.reload();
        await tab.getByText(/having trouble|cannot be reached/).waitFor();
        expect(await ids()).toEqual(saved);
      }
      await browser.unrouteAll();
      await button('Refresh').click();
      await eventually(ids).toHaveLength(10);
      await tab.goto('/search');
      await tab.getByText('the 10 articles saved').waitFor();
    },
  );
});
