import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { describeInBrowser } from '../chromium.js';
import { eventually, overflowsSideways, readyForOffline, visit } from '../web-app.js';
import { openBakery, PASSWORD } from './bakery.js';
import {
  addDessert,
  button,
  confirm,
  expectAccepted,
  field,
  heading,
  link,
  postReview,
  refusal,
  review,
  signIn,
} from './person.js';

// One person's visit, in order: each test starts where the one before it ended.
describeInBrowser('a visit to the desserts app', () => {
  const bakery = openBakery();
  const { sent } = bakery;
  let browser, errors, openTab, tab, second;

  beforeAll(async () => {
    ({ browser, errors, openTab } = await visit(bakery.site.url));
    tab = await openTab();
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(() => browser?.close());

  const dessertOnServer = (dessertId = tab.url().split('/').at(-1)) => bakery.dessert(dessertId);
  const copiesOnServer = async (wanted) =>
    (await dessertOnServer()).reviews.filter(({ text }) => text === wanted).length;

  test('signs up by keyboard, and returns to the dessert', async () => {
    await link(tab, 'Berry pavlova').press('Enter');
    await tab.getByRole('article').getByRole('link', { name: 'Sign in' }).press('Enter');
    await link(tab, 'Create an account').press('Enter');
    await heading(tab, 'Create an account').waitFor();
    await eventually(() => tab.evaluate(() => document.activeElement.id)).toBe('content');
    for (const typed of ['Robin', 'robin@example.com', PASSWORD]) {
      await tab.keyboard.press('Tab');
      await tab.keyboard.type(typed);
    }
    await tab.keyboard.press('Enter');
    await button(tab, 'Post review').waitFor();
    await review(tab, 'Beautifully made').waitFor();
  });

  test('reloads offline, and reads what it has seen', async () => {
    await readyForOffline(tab);
    await browser.setOffline(true);
    await tab.reload();
    await review(tab, 'Beautifully made').waitFor();
    await link(tab, 'Menu').click();
    await link(tab, 'Tarte Tatin').click();
    await tab.getByText('Its reviews are not on this device yet.').waitFor();
    await link(tab, 'Menu').click();
    await link(tab, 'Berry pavlova').click();
  });

  test('an offline review is pending in both tabs, outlasts a reload, and is sent once', async () => {
    const text = 'Written in a tunnel.';
    second = await openTab(tab.url());
    await review(second, 'Beautifully made').waitFor();
    await postReview(tab, text);
    await review(second, text).getByText('Pending').waitFor();
    await tab.reload();
    await review(tab, text).getByText('Pending').waitFor();
    expect(await copiesOnServer(text)).toBe(0);

    await browser.setOffline(false);
    await expectAccepted(tab, text);
    await expectAccepted(second, text);
    expect(sent(text)).toHaveLength(1);
    expect(await copiesOnServer(text)).toBe(1);
  });

  test('a review whose answer is lost is sent again under its key, and stored once', async () => {
    const text = 'Lost in the post.';
    bakery.loseReplyTo(text);
    await postReview(tab, text);
    await expectAccepted(tab, text);
    const [first, again] = sent(text).map(({ headers }) => headers['idempotency-key']);
    expect(again).toBe(first ?? 'a key');
    expect(await copiesOnServer(text)).toBe(1);
  });

  test('a refused review is shown with the reason, and can be discarded', async () => {
    const text = 'Buy spoons at https://spoons.example';
    await browser.setOffline(true);
    await postReview(tab, text);
    await browser.setOffline(false);
    await refusal(tab).getByText('Reviews may not contain links.').waitFor();
    await button(refusal(second), 'Discard').click();
    await refusal(tab).waitFor({ state: 'detached' });
    expect(await copiesOnServer(text)).toBe(0);
  });

  test('edits and deletes a review', async () => {
    await button(review(tab, 'Lost in the post.'), 'Edit').click();
    await tab.getByLabel('Your review').first().fill('Found again.');
    await button(tab, 'Save').click();
    await expectAccepted(second, 'Found again.');
    await eventually(() => copiesOnServer('Found again.')).toBe(1);
    await confirm(tab, 'Delete', review(tab, 'Found again.'));
    await review(second, 'Found again.').waitFor({ state: 'detached' });
    await eventually(() => copiesOnServer('Found again.')).toBe(0);
  });

  test('creates, edits and deletes a dessert, and the other tab follows', async () => {
    await link(second, 'Menu').click();
    await link(tab, 'Menu').click();
    await addDessert(tab, 'Syllabub');
    await tab.waitForURL(/desserts\/(?!new|00000000-)/);
    await link(second, 'Syllabub').waitFor();

    await link(tab, 'Edit dessert').click();
    await field(tab, 'Name').fill('Lemon <b>syllabub</b>');
    await button(tab, 'Save').click();
    await heading(tab, 'Lemon <b>syllabub</b>').waitFor();
    await link(second, 'Lemon <b>syllabub</b>').waitFor();
    const { id } = await dessertOnServer();
    await eventually(async () => (await dessertOnServer(id)).name).toBe('Lemon <b>syllabub</b>');

    await confirm(tab, 'Delete dessert');
    await link(second, 'Lemon <b>syllabub</b>').waitFor({ state: 'detached' });
    await tab.waitForURL(bakery.site.url);
    await eventually(() => dessertOnServer(id)).toBeNull();
  });

  test('favourites and dark mode are stored, and shared by tabs', async () => {
    await link(second, 'Favourites').click();
    await button(tab, 'Favourite Macarons').click();
    await button(tab, 'Dark mode').click();
    await link(second, 'Macarons').waitFor();
    await second.locator('html[data-theme=dark]').waitFor();
    await tab.reload();
    await tab.getByRole('button', { name: 'Favourite Macarons', pressed: true }).waitFor();
    await tab.locator('html[data-theme=dark]').waitFor();
  });

  test('fits a phone', async () => {
    await tab.setViewportSize({ width: 340, height: 700 });
    expect(await overflowsSideways(tab)).toBe(false);
    await link(tab, 'Berry pavlova').click();
    await review(tab, 'Written in a tunnel.').waitFor();
    expect(await overflowsSideways(tab)).toBe(false);
  });

  test("signing out asks about unsent writes, and clears the user's data in every tab", async () => {
    await browser.setOffline(true);
    await postReview(tab, 'Never sent.');
    await link(tab, '1 change waiting to be sent').waitFor();
    await confirm(tab, 'Sign out');
    await heading(second, 'No favourites yet').waitFor();
    await link(second, 'Sign in').waitFor();
    await heading(tab, 'This dessert did not load').waitFor();

    await browser.setOffline(false);
    await expectAccepted(tab, 'Written in a tunnel.');
    expect(await button(tab, 'Edit').count()).toBe(0);
    expect(sent('Never sent.')).toEqual([]);
  });

  test('signs in again, and tells a wrong password', async () => {
    await link(tab, 'Sign in').first().click();
    await signIn(tab, { email: 'robin@example.com', password: 'a spoonful of salt' });
    await tab.getByRole('alert').getByText(/wrong/).waitFor();
    await signIn(tab, { email: 'robin@example.com', password: PASSWORD });
    await button(review(tab, 'Written in a tunnel.'), 'Edit').waitFor();
  });
});
