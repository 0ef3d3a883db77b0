import type { Services } from '../container.js';
import type { Database } from '../generated/index.js';
import type { Session } from '../generated/resolver-types.js';
import type { Accounts } from '../services/accounts.js';
import { checkedText, refuse } from '../services/refusals.js';
import { digest, newToken } from '../services/secrets.js';
import type { Provider } from './provider.js';

/** Trades an OpenID provider's ID token for a session of this server's own. */
export class Identities {
  readonly #db: Database;
  readonly #accounts: Accounts;
  readonly #provider: Provider | undefined;

  constructor({ db, accounts, provider }: Pick<Services, 'db' | 'accounts' | 'provider'>) {
    this.#db = db;
    this.#accounts = accounts;
    this.#provider = provider;
  }

  /** Issues a nonce, and gives the provider's address with it. */
  async start(): Promise<string> {
    const nonce = newToken();
    const url = await this.#needProvider().authorizationUrl(nonce);
    await this.#db.identityQueries.issueNonce({ nonceHash: digest(nonce) });
    return url;
  }

  async signIn(idToken: string): Promise<Session> {
    const provider = this.#needProvider();
    const { identityQueries } = this.#db;
    const { sub, nonce, name, email, email_verified: isVerified } = await provider.verify(idToken);
    if (typeof sub !== 'string' || sub === '' || typeof nonce !== 'string')
      refuse('BAD_USER_INPUT', 'That sign-in is not valid here.');
    const { changes } = await identityQueries.useNonce({ nonceHash: digest(nonce) });
    if (changes === 0) refuse('BAD_USER_INPUT', 'That sign-in has been used, or has expired.');

    const identity = { issuer: provider.settings.issuer, subject: sub };
    const hasEmail = typeof email === 'string' && isVerified === true;
    if (hasEmail) {
      const shown = (typeof name === 'string' && name.trim()) || email.replace(/@.*/, '');
      await identityQueries.insertAccount({
        ...identity,
        name: checkedText('A name', shown.slice(0, 100), 100),
        email: checkedText('An email address', email, 254),
      });
    }
    const known = await identityQueries.selectAccount(identity).oneOrNull();
    if (known) return this.#accounts.openSession(known.accountId);
    // The two are never joined: anyone may have signed up with that address, and kept the password.
    return hasEmail
      ? refuse('CONFLICT', 'That email address has an account. Sign in the way that you made it.')
      : refuse('BAD_USER_INPUT', 'An account needs a verified email address.');
  }

  #needProvider(): Provider {
    return this.#provider ?? refuse('NOT_FOUND', 'This server has no OpenID provider.');
  }
}
