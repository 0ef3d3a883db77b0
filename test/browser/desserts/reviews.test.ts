import { expect, test } from 'vitest';
import { describeInBrowser } from '../chromium.js';
import { eventually } from '../web-app.js';
import { openBakery } from './bakery.js';
import {
  arrive,
  banner,
  button,
  confirm,
  expectAccepted,
  expectFocus,
  field,
  heading,
  PHONE,
  postReview,
  refusal,
  review,
} from './person.js';

describeInBrowser('reviews of desserts', () => {
  const bakery = openBakery();

  /** Signed in, on the page of a dessert that the user has reviewed. */
  async function start(options = {}) {
    const user = await bakery.newUser();
    const dessertId = await user.addDessert('Trifle');
    const reviewId = await user.addReview(dessertId, 'Good.');
    const visit = await arrive(bakery, { path: `/desserts/${dessertId}`, user, ...options });
    await button(review(visit.tab, 'Good.'), 'Edit').waitFor();
    return { ...visit, user, dessertId, reviewId };
  }

  async function edit(tab, from, to) {
    await button(review(tab, from), 'Edit').click();
    await field(tab, 'Your review').first().fill(to);
    await button(tab, 'Save').click();
  }

  test("others' reviews come, change and go while the page is open", async () => {
    const { tab, dessertId } = await start();
    const sam = await bakery.newUser('Sam');
    const reviewId = await sam.addReview(dessertId, 'Hasty.', 1);
    await review(tab, 'Hasty.').waitFor();
    await tab.getByText('2.5 · 2 reviews').waitFor();
    await sam.elsewhere.updateReview({ reviewId, input: { rating: 2, text: 'Fairer.' } });
    await review(tab, 'Fairer.').waitFor();
    await sam.elsewhere.deleteReview({ reviewId });
    await review(tab, 'Fairer.').waitFor({ state: 'detached' });
    await tab.getByText('4.0 · 1 review').waitFor();
  });

  test('they go on coming after the server has restarted', async () => {
    const { tab, user, dessertId } = await start();
    await bakery.startApi();
    await user.addReview(dessertId, 'After the restart.');
    await review(tab, 'After the restart.').waitFor();
    await user.elsewhere.deleteDessert({ dessertId });
    await heading(tab, 'There is nothing here').waitFor();
  });

  test('tabs in the background leave their connections free, and catch up on return', async () => {
    const { tab, openTab, user, dessertId } = await start();
    const setHidden = (page, value) =>
      page.evaluate((value) => {
        Object.defineProperty(document, 'hidden', { value, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'));
      }, value);
    await setHidden(tab, true);
    for (let count = 0; count < 6; count++) {
      const other = await openTab(tab.url());
      await review(other, 'Good.').waitFor();
      await setHidden(other, true);
    }
    await user.addReview(dessertId, 'Meanwhile.');
    await setHidden(tab, false);
    await review(tab, 'Meanwhile.').waitFor();
    await postReview(tab, 'From the seventh tab.');
    await expectAccepted(tab, 'From the seventh tab.');
  });

  test('a review that the stream brings before its reply is shown once', async () => {
    const { tab, user, dessertId } = await start();
    const release = bakery.holdRepliesTo('CreateReview');
    await postReview(tab, 'Only once.');
    await eventually(() => bakery.reviews(dessertId)).toContain('Only once.');
    await user.addReview(dessertId, 'Later.');
    await review(tab, 'Later.').waitFor();
    expect(await review(tab, 'Only once.').count()).toBe(1);
    release();
    await expectAccepted(tab, 'Only once.');
  });

  test('an open edit of a pending review outlasts reconnecting, in both tabs', async () => {
    const { browser, tab, openTab, dessertId } = await start();
    const second = await openTab(tab.url());
    await review(second, 'Good.').waitFor();
    await browser.setOffline(true);
    await postReview(tab, 'In a tunnel.');
    for (const page of [second, tab]) {
      await button(review(page, 'In a tunnel.'), 'Edit').click();
      await field(page, 'Your review').first().fill('Out of');
    }
    await browser.setOffline(false);
    for (const page of [second, tab]) await page.getByText('2 reviews').waitFor();
    expect(await field(second, 'Your review').first().inputValue()).toBe('Out of');
    await tab.keyboard.type(' the tunnel.');
    await button(tab, 'Save').click();
    await eventually(() => bakery.reviews(dessertId)).toEqual(['Good.', 'Out of the tunnel.']);
  });

  test('an open edit outlasts the refusal of its pending review, but not Cancel', async () => {
    const { browser, tab, dessertId } = await start();
    await browser.setOffline(true);
    await postReview(tab, 'See https://spoons.example');
    for (const text of ['Cancelled.', 'Bring a spoon.']) {
      await button(review(tab, 'spoons.example'), 'Edit').click();
      expect(await field(tab, 'Your review').first().inputValue()).toContain('spoons.example');
      await field(tab, 'Your review').first().fill(text);
      if (text === 'Cancelled.') await button(tab, 'Cancel').click();
    }
    await browser.setOffline(false);
    await button(refusal(tab), 'Save').click();
    await eventually(() => bakery.reviews(dessertId)).toEqual(['Good.', 'Bring a spoon.']);
  });

  test('a new rating keeps the text that was changed elsewhere', async () => {
    const { browser, tab, user, dessertId, reviewId } = await start();
    await browser.setOffline(true);
    await button(tab, 'Edit').click();
    await tab.getByRole('radio', { name: '2 out of 5' }).first().check();
    await button(tab, 'Save').click();
    await user.elsewhere.updateReview({ reviewId, input: { rating: 4, text: 'Reworded.' } });
    await browser.setOffline(false);
    await eventually(async () => (await bakery.dessert(dessertId)).rating).toBe(2);
    expect(await bakery.reviews(dessertId)).toEqual(['Reworded.']);
  });

  test('a refused edit comes back in its form, with the reason', async () => {
    const { tab, dessertId } = await start(PHONE);
    await edit(tab, 'Good.', 'See https://spoons.example');
    await review(tab, 'Good.').getByText('Reviews may not contain links.').waitFor();
    const box = field(refusal(tab), 'Your review');
    expect(await box.inputValue()).toBe('See https://spoons.example');
    // A correction that is refused too is not lost either.
    await box.fill('See https://forks.example');
    await button(tab, 'Save').click();
    await eventually(() => bakery.sent('forks.example').length).toBe(1);
    await tab.reload();
    await eventually(() => box.inputValue()).toBe('See https://forks.example');
    await box.fill('Bring a spoon.');
    await button(tab, 'Save').click();
    await expectAccepted(tab, 'Bring a spoon.');
    expect(await bakery.reviews(dessertId)).toEqual(['Bring a spoon.']);
  });

  test('a refused new review can be corrected', async () => {
    const { tab, dessertId } = await start();
    await tab.getByRole('radio', { name: '2 out of 5' }).check();
    await postReview(tab, 'See https://spoons.example');
    await field(refusal(tab), 'Your review').fill('Needs a spoon.');
    await button(tab, 'Save').click();
    await expectAccepted(tab, 'Needs a spoon.');
    expect((await bakery.dessert(dessertId)).reviews[1]).toMatchObject({ rating: 2 });
  });

  test('a blank review is not taken', async () => {
    const { tab } = await start();
    const box = field(tab, 'Your review');
    await box.fill(' \n ');
    await button(tab, 'Post review').click();
    await expectFocus(box);
    await postReview(tab, 'Words.');
    await expectAccepted(tab, 'Words.');
    expect(bakery.sent('CreateReview')).toHaveLength(1);
  });

  test('the unsent changes say which dessert and which review', async () => {
    const { browser, tab } = await start();
    await postReview(tab, 'Regretted.');
    await expectAccepted(tab, 'Regretted.');
    await browser.setOffline(true);
    await edit(tab, 'Good.', 'Better.');
    await confirm(tab, 'Delete', review(tab, 'Regretted.'));
    await postReview(tab, 'Again.');
    await banner(tab).getByRole('link').click();
    await eventually(() => tab.getByRole('main').getByRole('listitem').allTextContents()).toEqual([
      expect.stringMatching(/Edited review of Trifle.*Better\./),
      expect.stringMatching(/Deleted review of Trifle.*Regretted\./),
      expect.stringMatching(/New review of Trifle.*Again\./),
    ]);
  });

  test('the keyboard keeps its place after Save, Cancel and Delete', async () => {
    const { tab } = await start();
    for (const name of ['Save', 'Cancel']) {
      await button(tab, 'Edit').press('Enter');
      await tab.keyboard.type(' Very.');
      await button(tab, name).press('Enter');
      await expectFocus(button(tab, 'Edit'));
    }
    await review(tab, 'Good. Very.').waitFor();
    await tab.keyboard.press('Tab');
    await tab.keyboard.press('Enter');
    await button(tab.getByRole('dialog'), 'Delete').press('Enter');
    await review(tab, 'Good.').waitFor({ state: 'detached' });
    await eventually(() => tab.evaluate(() => !!document.activeElement.closest('.reviews'))).toBe(
      true,
    );
  });
});
