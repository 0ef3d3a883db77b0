import type { Awaitable } from '../../database/connection.js';
import type { Session } from '../../database/session.js';
import type { Auth } from '../../transport/options.js';
import { pause } from '../../values/pause.js';
import { lastAccounts } from '../storage/last-accounts.js';
import { exclusively, run } from '../storage/sql.js';
import { KeyValueScope } from '../storage/values.js';
import { watchValue } from '../storage/watch-value.js';
import { subjectOf } from './accounts.js';

/** What signing in to one API gave. */
export interface Tokens {
  readonly accessToken: string;
  readonly refreshToken?: string | undefined;
  /** Whose they are. Queued writes go only with their own account's token. @defaultValue a JWT's `sub` */
  readonly account?: string | number | undefined;
}

/** One API's tokens. Its client sends the access token, unless you give it a `getToken`. */
export interface TokenStore {
  get(): Promise<Tokens | undefined>;
  /** The access token alone, which makes the store usable as any client's `auth`. */
  getToken(): Promise<string | undefined>;
  /** Stores them, resumes a paused outbox, and has failed watchers try again. */
  set(tokens: Tokens | string): Promise<void>;
  /** Forgets the tokens, and nothing else. */
  clear(): Promise<void>;
  /** Tells the tokens now and whenever they change. Returns the function that stops it. */
  watch(
    listener: (tokens: Tokens | undefined) => void,
    onError?: (error: Error) => void,
  ): () => void;
}

/** A place for tokens other than the database, such as a keychain. */
export interface TokenStorage {
  get(api: string): Awaitable<Tokens | null | undefined>;
  set(api: string, tokens: Tokens | undefined): Awaitable<void>;
}

/** Trades the stored tokens for new ones when the server rejects them. Giving nothing lets the calls fail. */
export type RefreshTokens<Client> = (
  tokens: Tokens,
  client: Client,
) => Awaitable<Tokens | string | null | undefined>;

export const TOKENS = '_tenon_tokens';

const LOCK_POLL_MS = 50;
const LOCK_POLLS = 600;

export class StoredTokens implements TokenStore {
  readonly #session: Session;
  readonly #api: string;
  readonly #storage: TokenStorage | undefined;
  readonly #values = new KeyValueScope<Tokens>('tokens', TOKENS);
  /** Writes to a `TokenStorage` go one by one, and reads wait for them. */
  #writing: Promise<unknown> = Promise.resolve();

  constructor(session: Session, api: string, storage: TokenStorage | undefined) {
    this.#session = session;
    this.#api = api;
    this.#storage = storage;
  }

  readonly get = async (): Promise<Tokens | undefined> => {
    if (this.#storage === undefined) return this.#values.get(this.#session, this.#api);
    await this.#writing;
    return (await this.#storage.get(this.#api)) ?? undefined;
  };

  readonly getToken = async (): Promise<string | undefined> => (await this.get())?.accessToken;

  readonly set = async (given: Tokens | string): Promise<void> => {
    const { accessToken, refreshToken, account } = toTokens(given);
    if (typeof accessToken !== 'string')
      throw new TypeError('Expected a token, or `{ accessToken, refreshToken }`.');
    await this.#write({ accessToken, refreshToken, ...(account != null && { account }) });
    await lastAccounts.set(this.#session, [
      [this.#api, account == null ? (subjectOf(accessToken) ?? null) : String(account)],
    ]);
  };

  readonly clear = (): Promise<void> => this.#write(undefined);

  readonly watch: TokenStore['watch'] = (listener, onError) =>
    watchValue(this.#session, [TOKENS], this.get, listener, onError);

  /** A client's `auth` on this store. What `own.refreshToken` or `refresh` gives is stored. */
  auth(
    own: Auth | undefined,
    refresh: ((tokens: Tokens) => ReturnType<RefreshTokens<never>>) | undefined,
  ): Auth | undefined {
    if (own?.getToken) return own;
    const auth = { ...own, getToken: this.getToken };
    if (refresh) return { ...auth, refreshToken: (rejected) => this.#refresh(rejected, refresh) };
    if (!own?.refreshToken) return auth;
    const refreshToken = async (rejected: string | undefined): Promise<string | undefined> =>
      this.#replace(rejected, await own.refreshToken?.(rejected));
    return { ...auth, refreshToken };
  }

  /** A refresh token may work only once, so tabs take turns. */
  async #refresh(
    rejected: string | undefined,
    refresh: (tokens: Tokens) => ReturnType<RefreshTokens<never>>,
  ): Promise<string | undefined> {
    const lock = (): ReturnType<Session['database']['tryLock']> =>
      this.#session.database.tryLock(`tokens-${this.#api}`);
    let release = await lock();
    for (let polls = 0; !release && polls < LOCK_POLLS; polls++) {
      await pause(LOCK_POLL_MS);
      release = await lock();
    }
    try {
      const tokens = await this.get();
      if (tokens === undefined || tokens.accessToken !== rejected) return tokens?.accessToken;
      return await this.#replace(rejected, await refresh(tokens));
    } finally {
      await release?.();
    }
  }

  /** Unless the user has signed out or in meanwhile. Gives the access token that is then in force. */
  async #replace(
    rejected: string | undefined,
    given: Tokens | string | null | undefined,
  ): Promise<string | undefined> {
    if (!given) return undefined;
    const swap = async (
      session: Session,
      current: Tokens | undefined,
    ): Promise<string | undefined> => {
      if (current?.accessToken !== rejected) return current?.accessToken;
      const { accessToken, refreshToken = current?.refreshToken, ...more } = toTokens(given);
      // A refreshed token is the same account's, even if it no longer says so.
      const account =
        more.account ??
        current?.account ??
        (subjectOf(accessToken) ? undefined : subjectOf(rejected));
      await this.#write(
        { accessToken, refreshToken, ...(account !== undefined && { account }) },
        session,
      );
      return accessToken;
    };
    if (this.#storage) return swap(this.#session, await this.get());
    return exclusively(this.#session, async (tx) =>
      swap(tx, await this.#values.get(tx, this.#api)),
    );
  }

  async #write(tokens: Tokens | undefined, session = this.#session): Promise<void> {
    if (this.#storage === undefined) {
      await (tokens
        ? this.#values.set(session, [[this.#api, tokens]])
        : this.#values.delete(session, [this.#api]));
      return;
    }
    const written = this.#writing.then(() => this.#storage?.set(this.#api, tokens));
    this.#writing = written.catch(() => undefined);
    await written;
    // Watchers, in other tabs too, hear of it through the database.
    await run(session, "DELETE FROM _tenon_values WHERE scope = 'tokens'", [], [TOKENS]);
  }
}

function toTokens(given: Tokens | string): Tokens {
  return typeof given === 'string' ? { accessToken: given } : given;
}
