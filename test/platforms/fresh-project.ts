import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { launchBrowser, PATIENCE } from '../browser/chromium.js';
import { install, run } from '../package/newcomer.js';
import { readFiles, scratchFolder, type Files } from '../support/project.js';

Object.assign(process.env, {
  CI: '1',
  EXPO_OFFLINE: '1',
  EXPO_NO_TELEMETRY: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
});

/** How a file of Hermes bytecode starts. */
export const HERMES_MAGIC = 'c61fbc03c103191f';

/** The files of a project in this folder. Its tsconfig has another name, or the repository's tools would read it. */
export function template(name: string): Files {
  const files = Object.entries(readFiles(join(import.meta.dirname, name)));
  return Object.fromEntries(files.map(([path, text]) => [path.replace('.template', ''), text]));
}

/** Installs the tarball in a new project outside the checkout, and runs `tenon init` and `generate`. */
export function freshProject(files: Files, ...packages: string[]) {
  const root = scratchFolder(files, tmpdir());
  install(root, inject('tarball'), ...packages);
  const npx = (...words: string[]) => run(root, 'npx', '--no', '--', ...words);
  const advice = npx('tenon', 'init').split('Next:\n')[1].trim().split(/\n */);
  npx('tenon', 'generate');
  return { root, npx, advice };
}

/** Opens the starter's page with its API answering, and then again with the API gone. */
export async function expectOfflineApp(url: string, selector: string, then?) {
  const browser = await launchBrowser(scratchFolder());
  try {
    const tab = await browser.newPage();
    const errors = [];
    tab.on('pageerror', (error) => errors.push(error.message));
    let isOnline = true;
    const json = { data: { notes: [{ __typename: 'Note', id: '1', text: 'Bake', done: false }] } };
    await tab.route('http://localhost:4000/graphql', (route) =>
      isOnline
        ? route.fulfill({ json, headers: { 'access-control-allow-origin': '*' } })
        : route.abort(),
    );
    for (isOnline of [true, false]) {
      await tab.goto(url);
      await expect
        .poll(async () => errors[0] ?? tab.locator(selector).innerText(), PATIENCE)
        .toBe('Bake, 1 open');
    }
    await then?.(tab);
  } finally {
    await browser.close();
  }
}

/** The outcomes of the conformance suite that are not a pass. */
export function notPassed(outcomes: Record<string, string>) {
  expect(Object.keys(outcomes).length).toBeGreaterThan(20);
  return Object.fromEntries(Object.entries(outcomes).filter(([, outcome]) => outcome !== 'passed'));
}
