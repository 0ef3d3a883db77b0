import { expect, test } from 'vitest';
import { describeInBrowser } from '../chromium.js';
import { eventually } from '../web-app.js';
import { openBakery } from './bakery.js';
import { arrive, button, cards, expectFocus, heading, link, PHONE } from './person.js';

describeInBrowser("the desserts app's menu", () => {
  const bakery = openBakery();
  const topOf = async (element) => Math.round((await element.boundingBox()).y);

  test.each([
    ['Back', 1, (tab) => tab.goBack()],
    ['Back', 2, (tab) => tab.goBack()],
    ['the link to the menu', 2, (tab) => link(tab, '← Menu').click()],
    ['a reload and Back', 2, (tab) => tab.reload().then(() => tab.goBack())],
  ])('on a phone, %s returns to the end of page %i of the menu', async (_, pages, goBack) => {
    const { tab } = await arrive(bakery, PHONE);
    if (pages > 1) await button(tab, 'Show more').click();
    const name = (await bakery.menu()).slice(0, pages * 8).at(-1);
    const last = link(tab, name);
    await last.waitFor();
    await tab.evaluate(() => scrollTo(0, document.body.scrollHeight));
    const top = await topOf(last);
    await last.click();
    await heading(tab, 'Reviews').waitFor();
    await goBack(tab);
    await last.waitFor();
    await eventually(async () => Math.abs((await topOf(last)) - top)).toBeLessThan(2);
  });

  test('an address with a page that does not exist shows the menu', async () => {
    const { tab } = await arrive(bakery, { path: '/?page=99' });
    await link(tab, 'Black Forest cake').waitFor();
    expect(await tab.getByText('99').count()).toBe(0);
  });

  test('"Show more" tells of a failure, and takes the keyboard to the new desserts', async () => {
    const { browser, tab } = await arrive(bakery);
    const more = button(tab, 'Show more');
    await more.waitFor();
    await browser.setOffline(true);
    await more.press('Enter');
    await tab.getByRole('alert').getByText('The server cannot be reached.').waitFor();
    await expectFocus(more);
    await browser.setOffline(false);
    await tab.keyboard.press('Enter');
    await expectFocus(link(tab, (await bakery.menu())[8]));
  });

  test.each(['added', 'deleted'])(
    'a dessert that is %s between two pages repeats and skips none',
    async (change) => {
      const sam = await bakery.newUser('Sam');
      const dessertId = await sam.addDessert(`Before one is ${change}`);
      const { tab } = await arrive(bakery);
      await button(tab, 'Show more').waitFor();
      const [whole, first] = [await bakery.menu(), await cards(tab)];
      if (change === 'added') await sam.addDessert('Newcomer');
      else await sam.elsewhere.deleteDessert({ dessertId });
      await button(tab, 'Show more').click();
      await link(tab, whole.at(-1)).waitFor();
      const rest = whole.slice(first.length);
      expect((await cards(tab)).slice(-rest.length - 1)).toEqual([first.at(-1), ...rest]);
      expect(new Set(await cards(tab)).size).toBe((await cards(tab)).length);
    },
  );

  test("a deleted dessert leaves others' favourites, and a renamed one follows", async () => {
    const sam = await bakery.newUser('Sam');
    const [gone, kept] = [await sam.addDessert('Fool'), await sam.addDessert('Trifle')];
    const { browser, tab } = await arrive(bakery);
    for (const name of ['Fool', 'Trifle']) await button(tab, `Favourite ${name}`).click();
    await sam.elsewhere.deleteDessert({ dessertId: gone });
    const input = { name: 'Sherry trifle', description: 'Sweet.' };
    await sam.elsewhere.updateDessert({ dessertId: kept, input });
    await link(tab, 'Favourites').click();
    await eventually(() => cards(tab)).toEqual(['Sherry trifle']);

    await browser.setOffline(true);
    await link(tab, 'Menu').click();
    await link(tab, 'Favourites').click();
    await eventually(() => cards(tab)).toEqual(['Sherry trifle']);
  });

  test('dark mode is there from the first paint', async () => {
    const { tab } = await arrive(bakery, { colorScheme: 'light' });
    await button(tab, 'Dark mode').click();
    await tab.locator('html[data-theme=dark]').waitFor();
    await tab.addInitScript(() => {
      const seen = (globalThis.schemes = new Set());
      (function note() {
        // A script may run before the first paint, which waits for the style sheet.
        if (document.body && document.styleSheets.length > 0)
          seen.add(getComputedStyle(document.documentElement).colorScheme);
        requestAnimationFrame(note);
      })();
    });
    await tab.reload();
    await tab.getByRole('button', { name: 'Dark mode', pressed: true }).waitFor();
    expect(await tab.evaluate(() => [...globalThis.schemes])).toEqual(['dark']);
  });
});
