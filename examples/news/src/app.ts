import { openSqlite } from 'tenon-codegen/browser';
import { createAppContext } from 'tenon-codegen/react';
import { createApp, type TenonApp } from '../generated/index.js';

export const { AppProvider, useApp } = createAppContext<TenonApp>();

/** How long articles are kept: a week. */
export const KEPT_MS = 7 * 24 * 60 * 60 * 1000;
const TAB_LOCK = 'news tab';

export async function openApp(): Promise<TenonApp> {
  const app = await createApp({
    driver: await openSqlite('news.db'),
    apis: { news: { url: `${location.origin}/api`, timeoutMs: 10_000 } },
  });
  // Each tab holds this until it closes, so that they can be counted.
  void navigator.locks.request(TAB_LOCK, { mode: 'shared' }, () => new Promise(() => undefined));
  await app.evict({ olderThan: KEPT_MS });
  return app;
}

export async function isOnlyTab(): Promise<boolean> {
  const { held = [] } = await navigator.locks.query();
  return held.filter(({ name }) => name === TAB_LOCK).length <= 1;
}
