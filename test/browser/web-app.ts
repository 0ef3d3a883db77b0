import { join } from 'node:path';
import { expect } from 'vitest';
import { serveWebApp } from '../../examples/common/serve-web-app.js';
import { repository, scratchFolder } from '../support/project.js';
import { launchBrowser, PATIENCE } from './chromium.js';

/** Builds and serves an example as its npm script does, but into a scratch folder. */
export async function serveExample(name: string, apiUrl: string) {
  const { NODE_ENV } = process.env;
  // Under Vitest's own value, Vite would make a development build.
  process.env.NODE_ENV = 'production';
  try {
    const root = join(repository, 'examples', name);
    return await serveWebApp({ root, apiUrl, port: 0, outDir: scratchFolder() });
  } finally {
    process.env.NODE_ENV = NODE_ENV;
  }
}

/** A person's browser, which notes uncaught errors and requests to any but its own and `otherOrigins`. */
export async function visit(url: string, { otherOrigins = [], ...options } = {}) {
  const browser = await launchBrowser(scratchFolder(), { baseURL: url, ...options });
  const errors = [];
  browser.on('weberror', (failure) => errors.push(failure.error().message));
  browser.on('request', (request) => {
    if (![url, ...otherOrigins].some((known) => request.url().startsWith(known)))
      errors.push(`A request for ${request.url()}`);
  });
  async function openTab(path = '/') {
    const tab = await browser.newPage();
    await tab.goto(path);
    return tab;
  }
  return { browser, errors, openTab };
}

/** Waits until the service worker has the app's files. */
export const readyForOffline = (tab) =>
  tab.waitForFunction(() => navigator.serviceWorker.controller !== null, null, { polling: 100 });

export const eventually = (read) => expect.poll(read, PATIENCE);

export const overflowsSideways = (tab) =>
  tab.evaluate(() => document.documentElement.scrollWidth > innerWidth);
