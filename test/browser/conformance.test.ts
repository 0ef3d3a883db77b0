import { driverConformance } from 'tenon-codegen/conformance';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/project.js';
import { describeInBrowser, launchBrowser } from './chromium.js';
import { serveDriverPage } from './serve-driver-page.js';

describeInBrowser('driver conformance in Chromium', () => {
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
    const expected = /function/.test(name) ? 'skipped' : 'passed';
    expect(await tab.evaluate((name) => runConformanceCase(name), name)).toBe(expected);
  });
});
