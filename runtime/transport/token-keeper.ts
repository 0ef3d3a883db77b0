import { createAsyncContext } from '../values/async-context.js';
import type { Auth } from './options.js';

/** How long a refresh may stand still before a call that waits for it is taken to be its own. */
const STALL_MS = 10_000;
/** A refresh that has run this long is taken to be lost, or no call could ever succeed again. */
const LOST_MS = 60_000;

interface Refresh {
  readonly token: Promise<string | undefined>;
  readonly startedAt: number;
  /** Calls that began during it and are still on the wire. */
  busyCalls: number;
  /** Calls that began during it and now wait for it. Calling one makes it give up. */
  readonly waiting: (() => void)[];
  stallTimer?: ReturnType<typeof setTimeout>;
}

/** One call's dealings with the token. */
export interface TokenLease {
  token(): Promise<string | undefined>;
  /** After a 401: the token to replay with, or nothing. */
  renew(): Promise<string | undefined>;
  end(): void;
}

/**
 * Hands out the bearer token, and lets one refresh serve every call that the old token failed.
 *
 * A refresh may call the client, so calls are never held back while one runs. If such a call is
 * itself refused, it must not wait for the refresh that waits for it. Node tells such calls by
 * their async context. Elsewhere, one made before `refreshToken` first awaits is known for what it
 * is, and a later one shows itself by a stall.
 */
export class TokenKeeper {
  readonly #auth: Auth;
  #running: Refresh | undefined;
  #latest: Refresh | undefined;
  #finishedCount = 0;
  #insideRefresh = false;
  /** Holds the number of the refresh that the running code descends from. */
  readonly #context = createAsyncContext<number>();
  /** For a `getToken` that goes on giving the token that was replaced. */
  #replaced: { readonly stale: string | undefined; readonly fresh: string } | undefined;

  constructor(auth: Auth) {
    this.#auth = auth;
  }

  /** Whether the code that asks is known to be part of the running `refreshToken`. */
  get isInsideRefresh(): boolean {
    return this.#insideRefresh || this.#context?.getStore() === this.#finishedCount;
  }

  lease(isOwnCall: boolean): TokenLease {
    let during = this.#context ? undefined : this.#running;
    let sent: string | undefined;
    let renewed: string | undefined;
    let finishedCount = this.#finishedCount;
    if (during) this.#countBusy(during, 1);
    const end = (): void => {
      if (during) this.#countBusy(during, -1);
      during = undefined;
    };
    const renew = async (): Promise<string | undefined> => {
      if (isOwnCall || !this.#auth.refreshToken) return undefined;
      const stored = await this.#stored();
      if (this.#running && Date.now() - this.#running.startedAt > LOST_MS) {
        this.#finish();
        finishedCount = this.#finishedCount;
      }
      const refresh = this.#running;
      if (refresh && refresh === during) {
        const givenUp = new Promise<undefined>((go) => refresh.waiting.push(() => go(undefined)));
        end();
        return Promise.race([refresh.token, givenUp]);
      }
      if (refresh) return refresh.token;
      if (finishedCount !== this.#finishedCount) return this.#latest?.token;
      // Another tab has refreshed, or the user has signed out.
      if (this.#inForce(stored) !== sent) return this.#inForce(stored);
      return this.#refresh(sent, stored);
    };
    return {
      token: async () => {
        finishedCount = this.#finishedCount;
        return (sent = renewed ?? this.#inForce(await this.#stored()));
      },
      renew: async () => (renewed = await renew()),
      end,
    };
  }

  async #stored(): Promise<string | undefined> {
    return (await this.#auth.getToken?.()) || undefined;
  }

  #inForce(stored: string | undefined): string | undefined {
    const isSignedOut = stored === undefined && this.#auth.getToken !== undefined;
    if (isSignedOut || stored !== this.#replaced?.stale) this.#replaced = undefined;
    return this.#replaced?.fresh ?? stored;
  }

  #refresh(rejected: string | undefined, stale: string | undefined): Promise<string | undefined> {
    const number = this.#finishedCount;
    const isCurrent = (): boolean => number === this.#finishedCount;
    const ask = async (): Promise<string | undefined> => {
      const fresh = (await this.#auth.refreshToken?.(rejected)) || undefined;
      if (fresh !== undefined && isCurrent()) this.#replaced = { stale, fresh };
      return fresh;
    };
    this.#insideRefresh = true;
    const token = (this.#context?.run(number, ask) ?? ask()).finally(() => {
      if (isCurrent()) this.#finish();
    });
    this.#insideRefresh = false;
    this.#running = this.#latest = { token, startedAt: Date.now(), busyCalls: 0, waiting: [] };
    return token;
  }

  #finish(): void {
    clearTimeout(this.#running?.stallTimer);
    // An enabled context slows every promise of the process.
    this.#context?.disable();
    this.#running = undefined;
    this.#finishedCount++;
  }

  #countBusy(refresh: Refresh, change: number): void {
    refresh.busyCalls += change;
    clearTimeout(refresh.stallTimer);
    if (refresh !== this.#running || refresh.busyCalls > 0 || refresh.waiting.length === 0) return;
    refresh.stallTimer = setTimeout(() => {
      refresh.waiting.shift()?.();
      this.#countBusy(refresh, 0);
    }, STALL_MS);
  }
}
