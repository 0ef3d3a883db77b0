import type { Auth } from '../../transport/options.js';
import type { Accounts } from '../outbox/owners.js';
import { decodeText } from '../../values/text.js';

/** The `sub` of a JSON Web Token. Nothing is verified: it only tells one user's token from another's. */
export function subjectOf(token: string | undefined): string | undefined {
  const [, payload, signature] = token?.split('.') ?? [];
  if (payload === undefined || signature === undefined) return undefined;
  try {
    const bytes = Uint8Array.from(atob(payload.replaceAll('-', '+').replaceAll('_', '/')), (byte) =>
      byte.charCodeAt(0),
    );
    const { sub } = JSON.parse(decodeText(bytes)) as { sub?: unknown };
    return typeof sub === 'string' || typeof sub === 'number' ? String(sub) : undefined;
  } catch {
    return undefined;
  }
}

interface TokenSource {
  /** What the token store has. */
  stored(): Promise<
    { readonly accessToken: string; readonly account?: string | number | undefined } | undefined
  >;
  /** The app's own way to a token, which its client then uses in place of the store. */
  readonly own: Auth | undefined;
}

export function accountsOf(sourceOf: (api: string) => TokenSource): Accounts {
  const accountIn = (
    stored: Awaited<ReturnType<TokenSource['stored']>>,
    token: string | undefined,
  ): string | undefined =>
    stored?.account !== undefined && stored.accessToken === token
      ? String(stored.account)
      : subjectOf(token);
  return {
    async signedIn(api) {
      const { stored, own } = sourceOf(api);
      const [tokens, ownToken] = await Promise.all([stored(), own?.getToken?.()]);
      const token = own?.getToken ? ownToken : tokens?.accessToken;
      return token ? { account: accountIn(tokens, token) } : undefined;
    },
    accountOf: async (api, token) => accountIn(await sourceOf(api).stored(), token),
  };
}
