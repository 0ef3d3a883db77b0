import { ApiError, RepositoryError } from 'tenon-codegen/runtime';

/** A failure, in words for the person at the screen. */
export function explainError(error: Error): string {
  if (error instanceof RepositoryError && error.kind === 'unsent-writes') {
    return 'Some changes on this device have not been sent. Discard them first.';
  }
  if (!(error instanceof ApiError)) return error.message;
  if (error.kind === 'offline' || error.kind === 'timeout') return 'The server cannot be reached.';
  return error.errors?.[0]?.message ?? 'The server is having trouble.';
}
