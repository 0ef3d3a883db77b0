import { useEffect } from 'react';
import { usePreference } from 'tenon-codegen/react';
import type { TenonApp } from '../../../../generated/index.js';
import { useOnline } from '../../../common/use-online.js';
import { useApp } from '../app.js';
import { useVisible } from '../use-visible.js';
import { startAttempt } from './flow.js';

// Going to the provider unloads the page, and with it whatever is in its forms.
let hasTyped = false;
addEventListener('input', () => (hasTyped = true));

/** When the session of a user who came by the provider has ended, asks it for another, with no prompt. */
export function useSilentSignIn(userId: string | undefined): void {
  const app = useApp();
  const [hasEnded] = usePreference(app.preferences, 'hasSessionEnded');
  const isOnline = useOnline();
  const isVisible = useVisible();
  useEffect(() => {
    // After a failure, the banner still offers to sign in.
    if (userId && hasEnded && isOnline && isVisible)
      signInAgain(app, userId).catch(() => undefined);
  }, [app, userId, hasEnded, isOnline, isVisible]);
}

async function signInAgain(app: TenonApp, userId: string): Promise<void> {
  const identity = await app.preferences.get('identity');
  if (identity.userId !== userId || hasTyped) return;
  const url = await startAttempt(app, location.pathname + location.search, identity.subject);
  // Only a success stores it again, so a provider that says no is not asked in a loop.
  await app.preferences.reset('identity');
  if (!hasTyped) location.replace(url);
}
