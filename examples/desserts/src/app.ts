import { openSqlite } from 'tenon-codegen/browser';
import { createAppContext } from 'tenon-codegen/react';
import { createApp, type TenonApp } from '../../../generated/index.js';
import { refreshSession } from './session.js';
import { applyTheme } from './theme.js';

export const { AppProvider, useApp } = createAppContext<TenonApp>();

export async function openApp(): Promise<TenonApp> {
  const opening: Promise<TenonApp> = createApp({
    driver: await openSqlite('desserts.db'),
    apis: {
      bakery: {
        url: `${location.origin}/graphql`,
        timeoutMs: 10_000,
        refreshTokens: async (tokens) => refreshSession(await opening, tokens),
        // Deleting what another device has deleted already is no failure.
        classify: ({ errors }) =>
          errors?.[0]?.extensions?.['code'] === 'NOT_FOUND' ? 'gone' : undefined,
      },
    },
  });
  const app = await opening;
  app.preferences.watch('theme', applyTheme);
  return app;
}
