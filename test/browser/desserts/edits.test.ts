import { expect, test } from 'vitest';
import { describeInBrowser } from '../chromium.js';
import { eventually, overflowsSideways } from '../web-app.js';
import { openBakery } from './bakery.js';
import {
  addDessert,
  arrive,
  banner,
  button,
  cards,
  confirm,
  field,
  heading,
  link,
  PHONE,
  refusal,
} from './person.js';

describeInBrowser('changing desserts', () => {
  const bakery = openBakery();
  const copies = async (wanted) => (await bakery.menu()).filter((name) => name === wanted).length;

  async function ownDessert(name, options = {}) {
    const user = await bakery.newUser();
    const dessertId = await user.addDessert(name);
    const visit = await arrive(bakery, { path: `/desserts/${dessertId}`, user, ...options });
    await heading(visit.tab, name).waitFor();
    return { ...visit, user, dessertId };
  }

  async function expectAllSent(tab) {
    await tab.goto('/outbox');
    await heading(tab, 'All sent').waitFor();
  }

  test.each(['before', 'after'])(
    'a new picture keeps the name that was changed elsewhere %s the form opened',
    async (when) => {
      const { tab, user, dessertId } = await ownDessert('Junket');
      const input = { name: 'Rose junket', description: 'Sweet.' };
      const rename = () => user.elsewhere.updateDessert({ dessertId, input });
      await tab.getByText('Nobody has reviewed this yet.').waitFor();
      // The form opens from the cache, ahead of the server's answer.
      const release = bakery.holdRepliesTo('GetDessert');
      if (when === 'before') await rename();
      await link(tab, 'Edit dessert').click();
      await tab.getByRole('radio', { name: 'flan' }).check();
      release();
      if (when === 'after') await rename();
      else await eventually(() => field(tab, 'Name').inputValue()).toBe('Rose junket');
      await button(tab, 'Save').click();
      await eventually(async () => (await bakery.dessert(dessertId)).imageUrl).toMatch(/flan/);
      expect((await bakery.dessert(dessertId)).name).toBe('Rose junket');
      await heading(tab, 'Rose junket').waitFor();
    },
  );

  test('a new dessert whose reply is lost is made once', async () => {
    const { tab } = await arrive(bakery, { user: await bakery.newUser() });
    bakery.loseReplyTo('CreateDessert');
    await addDessert(tab, 'Syllabub');
    // Whoever is shown an error presses Save again.
    await heading(tab, 'Syllabub').or(tab.getByRole('alert')).waitFor();
    if (await tab.getByRole('alert').isVisible()) await button(tab, 'Save').click();
    await eventually(() => bakery.sent('CreateDessert').length).toBe(2);
    await expectAllSent(tab);
    expect(await copies('Syllabub')).toBe(1);
    await link(tab, 'Menu').click();
    await link(tab, 'Syllabub').waitFor();
  });

  test('a deletion whose reply is lost ends in no error', async () => {
    const { tab, dessertId } = await ownDessert('Posset');
    bakery.loseReplyTo('DeleteDessert');
    await confirm(tab, 'Delete dessert');
    await link(tab, 'Add a dessert').waitFor();
    await expectAllSent(tab);
    expect(await bakery.dessert(dessertId)).toBeNull();
  });

  test('deleting what another device has deleted ends in no error', async () => {
    const { browser, tab, user, dessertId } = await ownDessert('Flummery');
    await browser.setOffline(true);
    await confirm(tab, 'Delete dessert');
    await banner(tab).getByRole('link').click();
    await tab.getByText('Deleted Flummery').waitFor();
    await user.elsewhere.deleteDessert({ dessertId });
    await browser.setOffline(false);
    await heading(tab, 'All sent').waitFor();
  });

  test('a refused edit comes back in its form, with the reason in view', async () => {
    const { tab, dessertId } = await ownDessert('Parfait', PHONE);
    await link(tab, 'Edit dessert').click();
    await field(tab, 'Name').fill('Coffee parfait');
    await field(tab, 'Description').fill('See https://parfait.example');
    await button(tab, 'Save').click();
    const reason = refusal(tab).getByText('Descriptions may not contain links.');
    await reason.waitFor();
    const { y } = await reason.boundingBox();
    expect(y > 0 && y < PHONE.viewport.height).toBe(true);
    expect(await overflowsSideways(tab)).toBe(false);
    expect(await field(tab, 'Description').inputValue()).toBe('See https://parfait.example');

    await field(tab, 'Description').fill('Cold.');
    await button(tab, 'Save').click();
    await heading(tab, 'Coffee parfait').waitFor();
    await eventually(() => bakery.dessert(dessertId)).toMatchObject({
      name: 'Coffee parfait',
      description: 'Cold.',
    });
    await expectAllSent(tab);
  });

  test('a refused new dessert can be corrected, or discarded', async () => {
    const { tab } = await arrive(bakery, { user: await bakery.newUser() });
    await addDessert(tab, 'Cobbler', 'See https://cobbler.example');
    await refusal(tab).getByText('Descriptions may not contain links.').waitFor();
    await field(tab, 'Description').fill('Peaches.');
    await button(tab, 'Save').click();
    await heading(tab, 'Cobbler').waitFor();
    await eventually(() => copies('Cobbler')).toBe(1);

    await link(tab, 'Menu').click();
    await addDessert(tab, 'Crumble', 'See https://crumble.example');
    await button(refusal(tab), 'Discard').click();
    await heading(tab, 'There is nothing here').waitFor();
  });

  test('a dessert added offline is on the menu, and its open form outlasts reconnecting', async () => {
    const { browser, tab, openTab } = await arrive(bakery, { user: await bakery.newUser() });
    const second = await openTab();
    await link(second, 'Black Forest cake').or(button(second, 'Show more')).first().waitFor();
    await browser.setOffline(true);
    await addDessert(tab, 'Cranachan');
    await tab.getByRole('article').getByText('Pending').waitFor();
    await eventually(async () => (await cards(second))[0]).toBe('Cranachan');
    await link(tab, 'Edit dessert').click();
    await field(tab, 'Description').fill('Oats and');

    await browser.setOffline(false);
    await tab.waitForFunction(() => !location.pathname.includes('/00000000-'));
    await tab.keyboard.type(' whisky.');
    const dessertId = tab.url().split('/').at(-2);
    await button(tab, 'Save').click();
    await eventually(async () => (await bakery.dessert(dessertId)).description).toBe(
      'Oats and whisky.',
    );
    expect((await cards(second)).filter((name) => name === 'Cranachan')).toHaveLength(1);
  });

  test("a new dessert's page outlasts a sign-out", async () => {
    const { tab } = await arrive(bakery, { user: await bakery.newUser() });
    await addDessert(tab, 'Tiramisu');
    await tab.waitForURL(/desserts\/(?!new|00000000-)/);
    await button(tab, 'Sign out').click();
    await link(tab.getByRole('article'), 'Sign in').waitFor();
    await heading(tab, 'Tiramisu').waitFor();
  });

  test('a name of spaces is not sent', async () => {
    const { tab } = await arrive(bakery, { user: await bakery.newUser() });
    await addDessert(tab, '   ');
    expect(await field(tab, 'Name').evaluate((input) => input.validationMessage)).not.toBe('');
    expect(bakery.sent('CreateDessert')).toEqual([]);
  });
});
