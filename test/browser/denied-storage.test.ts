import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/project.js';
import { otherBrowser } from './chromium.js';
import { launchOtherBrowser } from './other-browsers.js';
import { serveDriverPage } from './serve-driver-page.js';

// Chromium's private windows do store, in memory. WebKitGTK gives no window synchronous file access.
const windows = otherBrowser === 'webkit' ? ['private', 'normal'] : ['private'];

test.runIf(otherBrowser).each(windows)(
  'a %s window denies storage, and still opens :memory:',
  async (kind) => {
    const server = await serveDriverPage();
    const browser = await launchOtherBrowser(otherBrowser, scratchFolder(), kind === 'private');
    onTestFinished(() => browser.close().then(() => server.close()));
    const tab = await browser.newPage();
    await tab.goto(server.resolvedUrls.local[0]);
    const open = () =>
      openNotes('denied').catch((error) => error instanceof StorageDeniedError || String(error));
    expect(await tab.evaluate(open)).toBe(true);
    await tab.evaluate(() => openNotes(':memory:'));
    expect(await tab.evaluate(() => db.queries.notes().all())).toEqual([]);
  },
);
