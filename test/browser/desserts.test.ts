import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { seedMenu } from '../../examples/desserts/seed-menu.js';
import { startServer } from '../../examples/server/start-server.js';
import { createBakeryClient } from '../../generated/index.js';
import { describeInBrowser } from './chromium.js';
import { startRelay } from './relay.js';
import { eventually, overflowsSideways, readyForOffline, serveExample, visit } from './web-app.js';

// One person's visit, in order: each test starts where the one before it ended.
describeInBrowser('the desserts app', () => {
  let api, relay, site, browser, errors, openTab, tab, second;

  beforeAll(async () => {
    api = await startServer({ databaseUrl: '' });
    await seedMenu(api.url);
    relay = await startRelay(api.url);
    site = await serveExample('desserts', relay.url);
    ({ browser, errors, openTab } = await visit(site.url));
    tab = await openTab();
  }, 300_000);
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    await site?.stop();
    relay?.stop();
    await api?.stop();
  });

  const link = (name, page = tab) => page.getByRole('link', { name, exact: true });
  const button = (name, page = tab) => page.getByRole('button', { name, exact: true });
  const heading = (name, page = tab) => page.getByRole('heading', { name, exact: true });
  const review = (text, page = tab) => page.getByRole('listitem').filter({ hasText: text });
  const sent = (text) => relay.requests.filter(({ body }) => body.includes(text));

  async function dessertOnServer(dessertId = tab.url().split('/').at(-1)) {
    return (await createBakeryClient({ url: api.url }).getDessert({ dessertId })).dessert;
  }
  const copiesOnServer = async (wanted) =>
    (await dessertOnServer()).reviews.filter(({ text }) => text === wanted).length;

  async function postReview(text) {
    await tab.getByLabel('Your review').fill(text);
    await button('Post review').click();
    await review(text).waitFor();
    await eventually(() => tab.getByLabel('Your review').inputValue()).toBe('');
  }

  async function signIn(password) {
    await tab.getByLabel('Email').fill('robin@example.com');
    await tab.getByLabel('Password').fill(password);
    await button('Sign in').click();
  }

  async function expectAccepted(text, page = tab) {
    await review(text, page)
      .filter({ hasNotText: /Pending|Refused/ })
      .waitFor();
    expect(await review(text, page).count()).toBe(1);
  }

  test('pages have addresses, and the back button works', async () => {
    await link('Next →').click();
    await link('Lemon cupcake').click();
    await review('Just as good the next morning').waitFor();
    await tab.goBack();
    await tab.getByText('Page 2 of 2').waitFor();
    expect(tab.url()).toBe(`${site.url}?page=2`);
    await tab.goBack();
    await link('Black Forest cake').waitFor();
  });

  test('signs up by keyboard, and returns to the dessert', async () => {
    await link('Berry pavlova').press('Enter');
    await tab.getByRole('article').getByRole('link', { name: 'Sign in' }).press('Enter');
    await link('Create an account').press('Enter');
    await heading('Create an account').waitFor();
    await eventually(() => tab.evaluate(() => document.activeElement.id)).toBe('content');
    for (const typed of ['Robin', 'robin@example.com', 'a spoonful of sugar']) {
      await tab.keyboard.press('Tab');
      await tab.keyboard.type(typed);
    }
    await tab.keyboard.press('Enter');
    await button('Post review').waitFor();
    await review('Beautifully made').waitFor();
  });

  test('reloads offline, and reads what it has seen', async () => {
    await readyForOffline(tab);
    await browser.setOffline(true);
    await tab.reload();
    await review('Beautifully made').waitFor();
    await link('Menu').click();
    await link('Tarte Tatin').click();
    await tab.getByText('Its reviews are not on this device yet.').waitFor();
    await tab.goto('/?page=3');
    await heading('This page of the menu did not load').waitFor();
    await link('Menu').click();
    await link('Berry pavlova').click();
  });

  test('an offline review is pending in both tabs, outlasts a reload, and is sent once', async () => {
    const text = 'Written in a tunnel.';
    second = await openTab(tab.url());
    await review('Beautifully made', second).waitFor();
    await postReview(text);
    await review(text, second).getByText('Pending').waitFor();
    await tab.reload();
    await review(text).getByText('Pending').waitFor();
    expect(await copiesOnServer(text)).toBe(0);

    await browser.setOffline(false);
    await expectAccepted(text);
    await expectAccepted(text, second);
    expect(sent(text)).toHaveLength(1);
    expect(await copiesOnServer(text)).toBe(1);
  });

  test('a review whose answer is lost is sent again under its key, and stored once', async () => {
    const text = 'Lost in the post.';
    relay.intercept = ({ body }) => body.includes(text) && sent(text).length === 0 && 'drop-reply';
    await postReview(text);
    await expectAccepted(text);
    const [first, again] = sent(text).map(({ headers }) => headers['idempotency-key']);
    expect(again).toBe(first ?? 'a key');
    expect(await copiesOnServer(text)).toBe(1);
  });

  test('a refused review is shown with the reason, and can be discarded', async () => {
    const text = 'Buy spoons at https://spoons.example';
    await browser.setOffline(true);
    await postReview(text);
    await browser.setOffline(false);
    await review(text).getByText('Reviews may not contain links.').waitFor();
    await button('Discard', review(text, second)).click();
    await review(text).waitFor({ state: 'detached' });
    expect(await copiesOnServer(text)).toBe(0);
  });

  test('edits and deletes a review', async () => {
    await button('Edit', review('Lost in the post.')).click();
    await tab.getByLabel('Your review').first().fill('Found again.');
    await button('Save').click();
    await expectAccepted('Found again.', second);
    await eventually(() => copiesOnServer('Found again.')).toBe(1);
    await button('Delete', review('Found again.')).click();
    await button('Delete', tab.getByRole('dialog')).click();
    await review('Found again.', second).waitFor({ state: 'detached' });
    await eventually(() => copiesOnServer('Found again.')).toBe(0);
  });

  test('a review that its author deletes elsewhere goes at the next visit', async () => {
    const input = { name: 'Sam', email: 'sam@example.com', password: 'a pinch of salt' };
    const { token } = (await createBakeryClient({ url: api.url }).signUp({ input })).signUp;
    const sam = createBakeryClient({ url: api.url, auth: { getToken: () => token } });
    const { id: dessertId } = await dessertOnServer();
    const written = await sam.createReview({ dessertId, input: { rating: 1, text: 'Hasty.' } });
    await tab.reload();
    await review('Hasty.').waitFor();
    await sam.deleteReview({ reviewId: written.createReview.id });
    await tab.reload();
    await review('Beautifully made').waitFor();
    await review('Hasty.').waitFor({ state: 'detached' });
  });

  test('creates, edits and deletes a dessert, and the other tab follows', async () => {
    await link('Menu', second).click();
    await link('Menu').click();
    await link('Add a dessert').click();
    await tab.getByLabel('Name').fill('Syllabub');
    await tab.getByLabel('Description').fill('Cream, curdled on purpose.');
    await button('Save').click();
    await link('Syllabub', second).waitFor();

    await link('Edit dessert').click();
    await tab.getByLabel('Name').fill('Lemon <b>syllabub</b>');
    await button('Save').click();
    await heading('Lemon <b>syllabub</b>').waitFor();
    await link('Lemon <b>syllabub</b>', second).waitFor();
    const { id } = await dessertOnServer();
    await eventually(async () => (await dessertOnServer(id)).name).toBe('Lemon <b>syllabub</b>');

    await button('Delete dessert').click();
    await button('Delete dessert', tab.getByRole('dialog')).click();
    await link('Lemon <b>syllabub</b>', second).waitFor({ state: 'detached' });
    await tab.waitForURL(site.url);
    expect(await dessertOnServer(id)).toBeNull();
  });

  test('favourites and dark mode are stored, and shared by tabs', async () => {
    await link('Favourites', second).click();
    await button('Favourite Macarons').click();
    await button('Dark mode').click();
    await link('Macarons', second).waitFor();
    await second.locator('html[data-theme=dark]').waitFor();
    await tab.reload();
    await tab.getByRole('button', { name: 'Favourite Macarons', pressed: true }).waitFor();
    await tab.locator('html[data-theme=dark]').waitFor();
  });

  test('fits a phone', async () => {
    await tab.setViewportSize({ width: 340, height: 700 });
    expect(await overflowsSideways(tab)).toBe(false);
    await link('Berry pavlova').click();
    await review('Written in a tunnel.').waitFor();
    expect(await overflowsSideways(tab)).toBe(false);
  });

  test("signing out asks about unsent writes, and clears the user's data in every tab", async () => {
    await browser.setOffline(true);
    await postReview('Never sent.');
    await link('1 change waiting to be sent').waitFor();
    await button('Sign out').click();
    await button('Sign out', tab.getByRole('dialog')).click();
    await heading('No favourites yet', second).waitFor();
    await link('Sign in', second).waitFor();
    await heading('This dessert did not load').waitFor();

    await browser.setOffline(false);
    await expectAccepted('Written in a tunnel.');
    expect(await button('Edit').count()).toBe(0);
    expect(sent('Never sent.')).toEqual([]);
  });

  test('signs in again, and tells a wrong password', async () => {
    await link('Sign in').first().click();
    await signIn('a spoonful of salt');
    await tab.getByRole('alert').getByText(/wrong/).waitFor();
    await signIn('a spoonful of sugar');
    await button('Edit', review('Written in a tunnel.')).waitFor();
  });

  test('a token that the server rejects is refreshed', async () => {
    const text = 'Sent with a new token.';
    relay.intercept = ({ body, headers }) => {
      if (body.includes(text) && sent(text).length === 0) headers.authorization = 'Bearer expired';
    };
    await postReview(text);
    await expectAccepted(text);
    expect(sent('RefreshSession')).toHaveLength(1);
    expect(await copiesOnServer(text)).toBe(1);
  });

  test('when the session has ended, a review waits for the next sign-in', async () => {
    const text = 'Sent after signing in again.';
    relay.intercept = (request) => {
      request.headers.authorization = 'Bearer expired';
      request.body = request.body.replace(/"refreshToken":"[^"]*"/, '"refreshToken":"ended"');
    };
    const path = tab.url();
    await postReview(text);
    await link('1 change waiting to be sent').click();
    await link('Sign in', review(text)).click();
    relay.intercept = undefined;
    await signIn('a spoonful of sugar');
    await heading('All sent').waitFor();
    await tab.goto(path);
    await expectAccepted(text);
    expect(await copiesOnServer(text)).toBe(1);
  });

  test('opens with its web server stopped', async () => {
    await site.stop();
    await openTab(tab.url()).then((fresh) => review('Written in a tunnel.', fresh).waitFor());
  });
});
