import { ApiError } from 'tenon-codegen/runtime';

/** A failure, in words for the person at the screen. */
export function explainError(error: Error): string {
  if (!(error instanceof ApiError)) return error.message;
  if (error.kind === 'offline' || error.kind === 'timeout') return 'The server cannot be reached.';
  const { detail } = Object(error.body) as { detail?: unknown };
  return typeof detail === 'string' ? detail : 'The server is having trouble.';
}
