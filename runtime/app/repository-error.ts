import { SharedError } from '../values/across-copies.js';

/**
 * Why a repository, the outbox or a sign-out failed, when neither the API nor the database did.
 * - `not-cached`: the cache has no such result.
 * - `signed-out`: the user signed out first.
 * - `unsent-writes`: a sign-out would have dropped what is in the outbox.
 * - `unsendable`: a write needs a row that the server has not created, or an entry that is gone.
 * - `declined`: the server answered a queued write without the row that it should return.
 * - `discarded`: the write was taken out of the outbox.
 * - `closed`: the app was closed. A queued write is still queued.
 */
export type RepositoryErrorKind =
  | 'not-cached'
  | 'signed-out'
  | 'unsent-writes'
  | 'unsendable'
  | 'declined'
  | 'discarded'
  | 'closed';

const MESSAGES: Readonly<Record<RepositoryErrorKind, string>> = {
  'not-cached': 'The cache has no result for these arguments.',
  'signed-out': 'The user has signed out.',
  'unsent-writes':
    'The outbox holds writes that the server has not accepted. Send or discard them, or pass `discardUnsent: true`.',
  unsendable: 'This write refers to a row that the server has not created.',
  declined: 'The server answered without the row.',
  discarded: 'The write was discarded.',
  closed: 'The app is closed.',
};

/** A failure of the offline layer itself. */
export class RepositoryError extends SharedError {
  protected static override readonly tenonClass: string = 'RepositoryError';
  override readonly name = 'RepositoryError';
  readonly kind: RepositoryErrorKind;
  /** For `declined`: the client method's result, which may say why. */
  readonly answer: unknown;

  constructor(kind: RepositoryErrorKind, message: string = MESSAGES[kind], answer?: unknown) {
    super(message);
    this.kind = kind;
    this.answer = answer;
  }
}
