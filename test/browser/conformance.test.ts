import { driverConformance } from 'tenon-codegen/conformance';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/project.js';
import { describeInBrowser, launchBrowser, otherBrowser } from './chromium.js';
import { serveDriverPage } from './serve-driver-page.js';

const NEEDS_A_FILE = /upgrade|rebuild|clients|another client/;

describeInBrowser('driver conformance in a browser', () => {
  // WebKitGTK cannot store a database.
  const persistent = otherBrowser !== 'webkit';
  let server, browser, tab;

  beforeAll(async () => {
    server = await serveDriverPage();
    browser = await launchBrowser(scratchFolder());
    tab = await browser.newPage();
    await tab.goto(server.resolvedUrls.local[0]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  test.each(driverConformance.map(({ name }) => name))('%s', async (name) => {
    // A function of the page cannot run in the worker; `serveSqlite` takes them instead.
    const isSkipped = /function/.test(name) || (!persistent && NEEDS_A_FILE.test(name));
    const outcome = await tab.evaluate((given) => runConformanceCase(...given), [name, persistent]);
    expect(outcome).toBe(isSkipped ? 'skipped' : 'passed');
  });
});
