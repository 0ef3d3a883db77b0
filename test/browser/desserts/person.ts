import { expect, onTestFinished } from 'vitest';
import { eventually, visit } from '../web-app.js';

export const PHONE = { viewport: { width: 390, height: 700 } };

export const link = (within, name) => within.getByRole('link', { name, exact: true });
export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const heading = (within, name) => within.getByRole('heading', { name, exact: true });
export const field = (within, name) => within.getByRole('textbox', { name, exact: true });
export const review = (tab, text) => tab.getByRole('listitem').filter({ hasText: text });
export const banner = (tab) => tab.locator('.banner');
export const refusal = (tab) => tab.locator('.refused');
export const cards = (tab) => tab.locator('.card h2').allTextContents();

export const expectFocus = (control) =>
  eventually(() => control.evaluate((element) => element === document.activeElement)).toBe(true);

/** A new browser for one test, at `path`. With a `user`, it signs in first. */
export async function arrive(bakery, { path = '/', user = undefined, ...options } = {}) {
  const { browser, errors, openTab } = await visit(bakery.site.url, options);
  bakery.relay.requests.length = 0;
  onTestFinished(async () => {
    bakery.relay.intercept = undefined;
    await browser.close();
    expect(errors).toEqual([]);
  });
  const tab = await openTab(path);
  if (user) {
    await link(tab.getByRole('banner'), 'Sign in').click();
    await signIn(tab, user);
    await tab.waitForURL(path);
    await button(tab, 'Sign out').waitFor();
  }
  return { browser, tab, openTab };
}

export async function signIn(tab, { email, password }) {
  await field(tab, 'Email').fill(email);
  await tab.getByLabel('Password').fill(password);
  await button(tab, 'Sign in').click();
}

/** Presses a button that asks first, and says yes. */
export async function confirm(tab, name, within = tab) {
  await button(within, name).click();
  await button(tab.getByRole('dialog'), name).click();
}

export async function postReview(tab, text) {
  const box = field(tab, 'Your review').last();
  await box.fill(text);
  await button(tab, 'Post review').click();
  await eventually(() => box.inputValue()).toBe('');
}

export async function addDessert(tab, name, description = 'Sweet.') {
  await link(tab, 'Add a dessert').click();
  await field(tab, 'Name').fill(name);
  await field(tab, 'Description').fill(description);
  await button(tab, 'Save').click();
}

/** Waits until the page shows the review once, as neither pending nor refused. */
export async function expectAccepted(tab, text) {
  await review(tab, text)
    .filter({ hasNotText: /Pending|Refused/ })
    .waitFor();
  expect(await review(tab, text).count()).toBe(1);
}
