import { setTimeout as pause } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { describeInBrowser } from '../chromium.js';
import { eventually } from '../web-app.js';
import { openBakery, PASSWORD } from './bakery.js';
import {
  arrive,
  banner,
  button,
  cards,
  confirm,
  expectAccepted,
  expectFocus,
  field,
  heading,
  link,
  postReview,
  signIn,
} from './person.js';

describeInBrowser('sessions of the desserts app', () => {
  const bakery = openBakery();

  /** Signed in, on a dessert's page. `isOpen` asks the server about the session that this began. */
  async function start() {
    const user = await bakery.newUser();
    const dessertId = await user.addDessert('Trifle');
    const visit = await arrive(bakery, { path: `/desserts/${dessertId}` });
    await link(visit.tab.getByRole('banner'), 'Sign in').click();
    const session = await signInAndOverhear(visit.tab, user);
    await button(visit.tab, 'Post review').waitFor();
    return { ...visit, user, dessertId, ...session };
  }

  async function signInAndOverhear(tab, user) {
    const reply = tab.waitForResponse((one) => one.request().postData()?.includes('SignIn'));
    await signIn(tab, user);
    const { refreshToken } = (await (await reply).json()).data.signIn;
    const refresh = () => bakery.client().refreshSession({ refreshToken });
    return {
      isOpen: () => refresh().then(Boolean, () => false),
      end: () => bakery.client().signOut({ refreshToken }),
    };
  }

  test('a sign-up whose reply is lost can be sent again', async () => {
    const { tab } = await arrive(bakery, { path: '/sign-up' });
    bakery.loseReplyTo('SignUp');
    await field(tab, 'Name').fill('Kim');
    await field(tab, 'Email').fill('kim@example.com');
    await tab.getByLabel('Password').fill(PASSWORD);
    await button(tab, 'Create an account').press('Enter');
    await tab.getByRole('alert').waitFor();
    await button(tab, 'Create an account').press('Enter');
    await button(tab, 'Sign out').waitFor();
  });

  test('a wrong password leaves the focus where it was', async () => {
    const { tab } = await arrive(bakery, { path: '/sign-in' });
    await signIn(tab, { email: 'nobody@example.com', password: PASSWORD });
    await tab.getByRole('alert').getByText(/wrong/).waitFor();
    await expectFocus(button(tab, 'Sign in'));
  });

  test('a token that has expired by time is refreshed', async () => {
    await bakery.startApi({ tokenLifetimeMs: 3000 });
    onTestFinished(() => bakery.startApi());
    const { tab, dessertId } = await start();
    await pause(3100);
    bakery.relay.requests.length = 0;
    await postReview(tab, 'With a new token.');
    await expectAccepted(tab, 'With a new token.');
    const [expired, fresh] = bakery
      .sent('CreateReview')
      .map(({ headers }) => headers.authorization);
    expect(fresh).not.toBe(expired);
    expect(bakery.sent('RefreshSession')).toHaveLength(1);
    expect(await bakery.reviews(dessertId)).toEqual(['With a new token.']);
    expect(await banner(tab).count()).toBe(0);
  });

  test('the banner names an ended session, and a review waits for the next', async () => {
    const { tab, openTab, user, dessertId, end } = await start();
    const second = await openTab();
    await button(second, 'Sign out').waitFor();
    await end();
    await postReview(tab, 'Patient.');
    for (const page of [tab, second])
      await banner(page)
        .getByText(/session has ended.*1 change waiting/)
        .waitFor();
    await field(tab, 'Your review').fill('Half a thought');
    await link(banner(tab), 'Sign in').click();
    await signIn(tab, user);
    await expectAccepted(tab, 'Patient.');
    expect(await field(tab, 'Your review').inputValue()).toBe('Half a thought');
    await banner(second).waitFor({ state: 'detached' });
    expect(await bakery.reviews(dessertId)).toEqual(['Patient.']);
  });

  test('an ended session is named at the next visit, before anything is written', async () => {
    const { tab, end } = await start();
    await end();
    await tab.reload();
    await banner(tab).getByText('Your session has ended.').waitFor();
  });

  test('signing out asks before it erases favourites', async () => {
    const { tab, isOpen } = await start();
    await button(tab, 'Favourite Trifle').click();
    await link(tab, 'Favourites').click();
    await link(tab, 'Trifle').waitFor();
    await button(tab, 'Sign out').click();
    await tab.getByRole('dialog').getByText('erases 1 favourite').waitFor();
    await button(tab, 'Cancel').click();
    expect(await cards(tab)).toEqual(['Trifle']);
    await confirm(tab, 'Sign out');
    await heading(tab, 'No favourites yet').waitFor();
    await expectFocus(link(tab, 'Sign in'));
    await eventually(isOpen).toBe(false);
  });

  test('signing out offline ends the session once the server can be reached', async () => {
    const { browser, tab, isOpen } = await start();
    await browser.setOffline(true);
    await button(tab, 'Sign out').click();
    await link(tab.getByRole('banner'), 'Sign in').waitFor();
    expect(await isOpen()).toBe(true);
    await browser.setOffline(false);
    await eventually(isOpen).toBe(false);
  });

  test('switching accounts ends the old session', async () => {
    const { tab, isOpen } = await start();
    await tab.goto('/sign-in');
    const next = await signInAndOverhear(tab, await bakery.newUser('Sam'));
    await tab.getByRole('banner').getByText('Sam').waitFor();
    await link(tab, 'Add a dessert').waitFor();
    await eventually(isOpen).toBe(false);
    expect(await next.isOpen()).toBe(true);
  });

  test('switching accounts erases no favourite unasked', async () => {
    const { tab, isOpen } = await start();
    await button(tab, 'Favourite Trifle').click();
    await tab.getByRole('button', { name: 'Favourite Trifle', pressed: true }).waitFor();
    await tab.goto('/sign-in');
    const next = await signInAndOverhear(tab, await bakery.newUser('Sam'));
    await tab.getByRole('alert').getByText('Robin has 1 favourite').waitFor();
    await eventually(next.isOpen).toBe(false);
    expect(await isOpen()).toBe(true);
  });
});
