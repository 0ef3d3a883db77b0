import { ApiError, type Tokens } from 'tenon-codegen/runtime';
import type { SignInMutation } from '../../../generated/apis/bakery/index.js';
import type { TenonApp } from '../../../generated/index.js';
import { count } from './count.js';

/** Takes a new session in place of any that this device has. */
export async function startSession(
  app: TenonApp,
  { token, refreshToken, user }: SignInMutation['signIn'],
): Promise<void> {
  const before = await app.db.accountQueries.selectUser().oneOrNull();
  const oldTokens = await app.tokens.bakery.get();
  if (before && before.id !== user.id) {
    const favourites = await app.db.dessertQueries.selectFavourites().all();
    const losses = describeLosses(favourites, await app.outbox.entries());
    if (losses) {
      closeOnServer(app, refreshToken);
      throw new Error(`${before.name} has ${losses} on this device. Sign out first.`);
    }
    await app.signOut();
  }
  await app.tokens.bakery.set({ accessToken: token, refreshToken, account: user.id });
  await app.preferences.reset('hasSessionEnded');
  await app.db.accountQueries.saveUser(user);
  closeOnServer(app, oldTokens?.refreshToken);
}

/** Tenon calls this after a 401, and stores the answer. Without one, the outbox waits for a sign-in. */
export async function refreshSession(
  app: TenonApp,
  { refreshToken = '' }: Tokens,
): Promise<string | undefined> {
  try {
    const answer = await app.apis.bakery.refreshSession({ refreshToken }, { auth: false });
    return answer.refreshSession.token;
  } catch (error) {
    const code = error instanceof ApiError && error.errors?.[0]?.extensions?.['code'];
    if (code !== 'BAD_USER_INPUT') throw error;
    // The user may have signed in again meanwhile.
    const isCurrent = (await app.tokens.bakery.get())?.refreshToken === refreshToken;
    if (isCurrent) await app.preferences.set('hasSessionEnded', true);
    return undefined;
  }
}

/** Clears the user's data from this device. It works offline too. */
export async function endSession(app: TenonApp, discardUnsent: boolean): Promise<void> {
  const tokens = await app.tokens.bakery.get();
  await app.signOut({ discardUnsent });
  closeOnServer(app, tokens?.refreshToken);
}

/** What only this device has, and signing out would erase. Empty if there is nothing. */
export function describeLosses(favourites: readonly object[], unsent: readonly object[]): string {
  return [
    favourites.length > 0 && count(favourites.length, 'favourite'),
    unsent.length > 0 && count(unsent.length, 'unsent change'),
  ]
    .filter(Boolean)
    .join(' and ');
}

/** The token is no longer stored, so this goes on trying only while the page is open. */
function closeOnServer(app: TenonApp, refreshToken: string | undefined): void {
  if (!refreshToken) return;
  app.apis.bakery
    .signOut({ refreshToken }, { auth: false, idempotencyKey: crypto.randomUUID(), retries: 5 })
    .catch(() => setTimeout(closeOnServer, 10_000, app, refreshToken));
}
