import { ApiError, type Tokens } from 'tenon-codegen/runtime';
import type { SignInMutation } from '../../../generated/apis/bakery/index.js';
import type { BakeryClient, TenonApp } from '../../../generated/index.js';

export async function startSession(
  app: TenonApp,
  session: SignInMutation['signIn'],
): Promise<void> {
  const before = await app.db.accountQueries.selectUser().oneOrNull();
  // This rejects if the last user left unsent writes, which must not go out in another's name.
  if (before && before.id !== session.user.id) await app.signOut();
  await app.tokens.bakery.set({ accessToken: session.token, refreshToken: session.refreshToken });
  await app.repositories.account.profile().get();
}

/** Tenon calls this after a 401, and stores the answer. Without one, the outbox waits for a sign-in. */
export async function refreshTokens(
  { refreshToken }: Tokens,
  bakery: BakeryClient,
): Promise<string | undefined> {
  if (!refreshToken) return undefined;
  try {
    return (await bakery.refreshSession({ refreshToken })).refreshSession.token;
  } catch (error) {
    if (error instanceof ApiError && error.kind === 'graphql') return undefined;
    throw error;
  }
}

/** Clears the user's data from this device. It works offline: the server is only told if it can be. */
export async function endSession(app: TenonApp, discardUnsent: boolean): Promise<void> {
  const refreshToken = (await app.tokens.bakery.get())?.refreshToken;
  await app.signOut({ discardUnsent });
  if (refreshToken) app.apis.bakery.signOut({ refreshToken }).catch(() => undefined);
}
