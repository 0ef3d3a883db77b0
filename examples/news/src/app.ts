import { openSqlite } from 'tenon-codegen/browser';
import { createAppContext } from 'tenon-codegen/react';
import { createApp, type TenonApp } from '../generated/index.js';

export const { AppProvider, useApp } = createAppContext<TenonApp>();

export async function openApp(): Promise<TenonApp> {
  const app = await createApp({
    driver: await openSqlite('news.db'),
    apis: { news: { url: `${location.origin}/api`, timeoutMs: 10_000 } },
  });
  await app.evict({ olderThan: '7d' });
  return app;
}
