import type { Services } from '../container.js';
import type { Database, ProfileRow } from '../generated/index.js';
import type { Session, SignInInput, SignUpInput } from '../generated/resolver-types.js';
import { checkedText, refuse } from './refusals.js';
import { digest, hashPassword, isPassword, newToken } from './secrets.js';

const SHORTEST_PASSWORD = 8;

export class Accounts {
  readonly #db: Database;
  readonly #tokenLifetimeMs: number;

  constructor({ db, tokenLifetimeMs }: Pick<Services, 'db' | 'tokenLifetimeMs'>) {
    this.#db = db;
    this.#tokenLifetimeMs = tokenLifetimeMs;
  }

  /** A sign-up that `mayBeRepeat` signs in to the account that its first try made. */
  async signUp(input: SignUpInput, mayBeRepeat: boolean): Promise<Session> {
    const name = checkedText('A name', input.name, 100);
    const email = checkedText('An email address', input.email, 254);
    if (!/^[^\s@]+@[^\s@]+$/.test(email)) refuse('BAD_USER_INPUT', 'That is not an email address.');
    if (input.password.length < SHORTEST_PASSWORD) {
      refuse('BAD_USER_INPUT', `A password needs at least ${SHORTEST_PASSWORD} characters.`);
    }
    const passwordHash = await hashPassword(input.password);
    const [created] = await this.#db.accountQueries.insert({ name, email, passwordHash });
    const id = created?.id ?? (mayBeRepeat ? await this.#identify(input) : undefined);
    return this.openSession(id ?? refuse('CONFLICT', 'That email address has an account.'));
  }

  async signIn(input: SignInInput): Promise<Session> {
    const id = await this.#identify(input);
    return this.openSession(
      id ?? refuse('BAD_USER_INPUT', 'The email address or password is wrong.'),
    );
  }

  /** The refresh token is not replaced, so a lost reply or a second tab signs nobody out. */
  async refresh(refreshToken: string): Promise<Session> {
    const token = newToken();
    const [user] = await this.#db.sessionQueries.issueToken({
      refreshHash: digest(refreshToken),
      tokenHash: digest(token),
      lifetimeMs: this.#tokenLifetimeMs,
    });
    return { token, refreshToken, user: user ?? refuse('BAD_USER_INPUT', 'Sign in again.') };
  }

  async signOut(refreshToken: string): Promise<boolean> {
    const { changes } = await this.#db.sessionQueries.close({ refreshHash: digest(refreshToken) });
    return changes > 0;
  }

  async holderOf(token: string): Promise<ProfileRow> {
    const query = this.#db.accountQueries.selectByToken({ tokenHash: digest(token) });
    return (await query.oneOrNull()) ?? refuse('UNAUTHENTICATED', 'Sign in first.');
  }

  async openSession(accountId: string): Promise<Session> {
    const refreshToken = newToken();
    await this.#db.sessionQueries.open({ accountId, refreshHash: digest(refreshToken) });
    return this.refresh(refreshToken);
  }

  async #identify(input: SignInInput): Promise<string | undefined> {
    const email = checkedText('An email address', input.email, 254);
    const account = await this.#db.accountQueries.selectByEmail({ email }).oneOrNull();
    return (await isPassword(input.password, account?.passwordHash ?? ''))
      ? account?.id
      : undefined;
  }
}
