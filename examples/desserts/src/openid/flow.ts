import { decodeJwt } from 'jose';
import type { TenonApp } from '../../../../generated/index.js';
import { startSession } from '../session.js';

/** The provider sends the user back here, with its answer after the `#`. */
export const RETURN_PATH = '/signed-in';
const ATTEMPT = 'sign-in attempt';

interface Attempt {
  readonly state: string;
  readonly back: string;
  /** The returning user whom the provider is asked for without a prompt. */
  readonly subject?: string;
}

export interface Outcome {
  /** The page that the user came from. */
  readonly back: string;
  readonly error?: Error;
}

/** Gives the address at which to ask for an ID token. For a `subject`, the provider shows no prompt. */
export async function startAttempt(app: TenonApp, back: string, subject?: string): Promise<URL> {
  const answer = await app.apis.bakery.startIdTokenSignIn({}, { auth: false });
  const state = crypto.randomUUID();
  sessionStorage.setItem(ATTEMPT, JSON.stringify({ state, back, subject }));
  const url = new URL(answer.startIdTokenSignIn);
  const query = {
    redirect_uri: location.origin + RETURN_PATH,
    state,
    ...(subject && { prompt: 'none', login_hint: subject }),
  };
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  return url;
}

/** Trades the provider's answer for a session. */
export async function returnFromProvider(app: TenonApp): Promise<Outcome> {
  const answer = new URLSearchParams(location.hash.slice(1));
  // The token does not stay in the address bar or the history.
  history.replaceState(history.state, '', RETURN_PATH);
  const attempt = JSON.parse(sessionStorage.getItem(ATTEMPT) ?? 'null') as Attempt | null;
  sessionStorage.removeItem(ATTEMPT);
  // Otherwise a link could sign its reader in to its sender's account.
  if (attempt?.state !== answer.get('state'))
    return { back: '/', error: new Error('That sign-in was not started in this tab.') };

  const { back } = attempt;
  try {
    const idToken = answer.get('id_token');
    if (!idToken) throw new Error(`The provider answered “${answer.get('error')}”.`);
    // Reading the token proves nothing. It is the server that checks it.
    const { sub: subject = '' } = decodeJwt(idToken);
    if (attempt.subject && attempt.subject !== subject) return { back };
    const session = await app.apis.bakery.signInWithIdToken({ idToken }, { auth: false });
    await startSession(app, session.signInWithIdToken);
    await app.preferences.set('identity', { userId: session.signInWithIdToken.user.id, subject });
    return { back };
  } catch (error) {
    // The user did not ask for a silent attempt, so its failure is no news.
    return attempt.subject ? { back } : { back, error: error as Error };
  }
}
