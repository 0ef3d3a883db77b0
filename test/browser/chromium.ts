import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { describe } from 'vitest';
import { launchOtherBrowser } from './other-browsers.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** Long enough for a busy machine. Tests wait for conditions, so only a failure takes this long. */
export const PATIENCE = { timeout: 45_000 };

function findChromium() {
  if (process.env.CHROMIUM) return [process.env.CHROMIUM].find(existsSync);
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, ...USUAL_PLACES].find(existsSync);
}

/** `firefox` or `webkit`, for the driver's tests under `npm run test:platforms`. */
export const otherBrowser = process.env.TENON_BROWSER;
const executablePath = findChromium();
const isRequired =
  Boolean(process.env.REQUIRE_BROWSER) || process.env.npm_lifecycle_event === 'test:browser';

/** A suite that needs a browser. Without one it says that it is skipped, or fails if required. */
export function describeInBrowser(name: string, suite: () => void) {
  if (executablePath ?? otherBrowser) return describe(name, suite);
  const advice = 'Install Chromium or Chrome, or set CHROMIUM to its path.';
  if (isRequired) throw new Error(`No browser was found for "${name}". ${advice}`);
  process.stderr.write(`Skipped the browser tests of "${name}": no browser was found. ${advice}\n`);
  return describe.skip(name, suite);
}

/** A browser whose storage is on disk in `profile`, as a person's is. */
export async function launchBrowser(profile: string, options = {}) {
  if (otherBrowser) return launchOtherBrowser(otherBrowser, profile);
  const context = await chromium.launchPersistentContext(profile, {
    executablePath,
    args: ['--disable-gpu', '--disable-quic'],
    ...options,
  });
  context.setDefaultTimeout(PATIENCE.timeout);
  return context;
}
