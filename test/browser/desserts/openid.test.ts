import { afterAll, beforeAll, expect, test } from 'vitest';
import { startLocalIssuer } from '../../../examples/server/openid/local-issuer.js';
import { describeInBrowser } from '../chromium.js';
import { eventually } from '../web-app.js';
import { openBakery } from './bakery.js';
import { arrive, banner, button, expectAccepted, field, link, postReview } from './person.js';

describeInBrowser('signing in to the desserts app with an OpenID provider', () => {
  const bakery = openBakery();
  let issuer, path;

  beforeAll(async () => {
    issuer = await startLocalIssuer();
    await bakery.startApi({ provider: issuer.settings });
    path = `/desserts/${await (await bakery.newUser()).addDessert('Trifle')}`;
  });
  afterAll(() => issuer?.stop());

  async function continueWithProvider(tab, within = tab.getByRole('banner')) {
    await link(within, 'Sign in').click();
    await button(tab, 'Continue with Local ID').click();
  }
  const expectUser = (tab, name) => tab.getByRole('banner').getByText(name).waitFor();

  /** A new browser that has signed in at the provider's own form. */
  async function start(name) {
    const { browser, tab } = await arrive(bakery, { path, otherOrigins: [issuer.settings.issuer] });
    const sessions = [];
    const asked = [];
    browser.on('request', (request) => request.url().includes('/auth?') && asked.push(request));
    browser.on('response', async (response) => {
      if (response.request().postData()?.includes('SignInWithIdToken'))
        sessions.push((await response.json()).data?.signInWithIdToken);
    });
    await continueWithProvider(tab);
    await field(tab, 'Email')
      .and(tab.locator('[autofocus]'))
      .pressSequentially(`${name}@example.com`);
    await tab.keyboard.press('Enter');
    await tab.waitForURL(path);
    await expectUser(tab, name);
    const endSession = () => bakery.client().signOut(sessions.at(-1));
    return { browser, tab, sessions, asked, endSession };
  }

  test('signs in, comes back to the page, and the second time meets no prompt', async () => {
    const { tab, sessions } = await start('ada');
    await postReview(tab, 'Vouched for.');
    await expectAccepted(tab, 'Vouched for.');
    const { idToken } = JSON.parse(bakery.sent('SignInWithIdToken')[0].body).variables;
    await expect(bakery.client().signInWithIdToken({ idToken })).rejects.toThrow('has been used');

    await button(tab, 'Sign out').click();
    await link(tab.getByRole('banner'), 'Sign in').waitFor();
    await tab.reload();
    await continueWithProvider(tab);
    await expectUser(tab, 'ada');
    await eventually(() => sessions.map(({ user }) => user.id)).toEqual(
      Array(2).fill(sessions[0].user.id),
    );
  });

  test('a returning user whose session has ended is signed in, and their writes are sent', async () => {
    const { tab, sessions, endSession } = await start('bea');
    bakery.relay.intercept = () => 'fail';
    await postReview(tab, 'Left waiting.');
    await tab.goto('about:blank');
    await endSession();
    bakery.relay.intercept = undefined;
    await tab.goto(path, { waitUntil: 'commit' });
    await eventually(() => sessions).toHaveLength(2);
    await expectAccepted(tab, 'Left waiting.');
    expect(new URL(tab.url()).pathname).toBe(path);
    await banner(tab).waitFor({ state: 'detached' });
  });

  test('a provider that has forgotten the user is asked once', async () => {
    const { browser, tab, asked, endSession } = await start('cy');
    await browser.clearCookies();
    await endSession();
    await tab.reload({ waitUntil: 'commit' });
    await tab.waitForURL(/signed-in/, { waitUntil: 'commit' });
    await banner(tab).getByText('Your session has ended.').waitFor();
    await tab.reload();
    await banner(tab).getByText('Your session has ended.').waitFor();
    await link(tab, 'Menu').click();
    await link(tab, 'Trifle').waitFor();
    expect(asked).toHaveLength(2);
  });

  test('a page that the user has typed in is not left unasked', async () => {
    const { tab, asked, endSession } = await start('dee');
    await endSession();
    await postReview(tab, 'A whole thought.');
    await banner(tab).getByText('Your session has ended.').waitFor();
    expect(asked).toHaveLength(1);
    await continueWithProvider(tab, banner(tab));
    await expectAccepted(tab, 'A whole thought.');
  });

  test('an answer that this tab did not ask for signs nobody in', async () => {
    const { tab } = await arrive(bakery, { path: '/signed-in#state=theirs&id_token=a.b.c' });
    await tab.getByText('That sign-in was not started in this tab.').waitFor();
    expect(tab.url()).not.toContain('id_token');
    expect(bakery.sent('SignInWithIdToken')).toEqual([]);
  });
});
