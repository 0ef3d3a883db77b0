import type { GraphQLResolveInfo } from 'graphql';
import { deserialize, serialize } from 'node:v8';
import type { Services } from '../container.js';
import type { Database, ProfileRow } from '../generated/index.js';
import type { Accounts } from './accounts.js';
import { checkedText, refuse } from './refusals.js';
import { digest } from './secrets.js';

/** Whoever sent one request. */
export class Caller {
  readonly idempotencyKey: string | null;
  readonly #token: string;
  readonly #db: Database;
  readonly #accounts: Accounts;
  #user: Promise<ProfileRow> | undefined;

  constructor({ request, db, accounts }: Pick<Services, 'request' | 'db' | 'accounts'>) {
    this.idempotencyKey = request.headers.get('idempotency-key');
    this.#token = request.headers.get('authorization')?.replace(/^Bearer +/i, '') ?? '';
    this.#db = db;
    this.#accounts = accounts;
  }

  /** Only fields that need a user ask, so an expired token can still be refreshed. */
  user(): Promise<ProfileRow> {
    return (this.#user ??= this.#accounts.holderOf(this.#token));
  }

  /**
   * Runs a mutation once for its Idempotency-Key; a repeat gets the first answer. The answer
   * commits with the change, since calls on `db` inside a transaction join it.
   */
  async once<Result>(
    { fieldName, path }: GraphQLResolveInfo,
    given: object,
    change: (user: ProfileRow) => Promise<Result>,
  ): Promise<Result> {
    const user = await this.user();
    if (this.idempotencyKey === null) return change(user);
    const key = `${checkedText('An Idempotency-Key', this.idempotencyKey, 200)} ${path.key}`;
    const claim = { accountId: user.id, key };
    const requestHash = digest(JSON.stringify([fieldName, given]));
    return this.#db.transaction(async ({ answerQueries }) => {
      const [first] = await answerQueries.claim({ ...claim, requestHash });
      if (!first?.isSameRequest)
        refuse('CONFLICT', 'That Idempotency-Key was used for another request.');
      if (first.result !== null) return deserialize(first.result) as Result;
      const result = await change(user);
      await answerQueries.save({ ...claim, result: serialize(result) });
      return result;
    });
  }
}
