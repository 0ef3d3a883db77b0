import { openSqlite } from 'tenon-codegen/expo';
import { createAppContext } from 'tenon-codegen/react';
import { createApp, type TenonApp } from '../generated';

export const { AppProvider, useApp } = createAppContext<TenonApp>();

const url = process.env.EXPO_PUBLIC_API_URL ?? 'http://localhost:5185';

export async function openApp(): Promise<TenonApp> {
  return createApp({
    driver: await openSqlite('reading-list.db'),
    apis: { library: { url, timeoutMs: 10_000 } },
  });
}
