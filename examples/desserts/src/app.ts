import { openSqlite } from 'tenon-codegen/browser';
import { createAppContext } from 'tenon-codegen/react';
import { createApp, type TenonApp } from '../../../generated/index.js';
import { refreshTokens } from './session.js';

export const { AppProvider, useApp } = createAppContext<TenonApp>();

export async function openApp(): Promise<TenonApp> {
  return createApp({
    driver: await openSqlite('desserts.db'),
    apis: { bakery: { url: `${location.origin}/graphql`, timeoutMs: 10_000, refreshTokens } },
  });
}
