import { ApiError, type ApiErrorDetails, type ApiErrorKind } from '../../transport/api-error.js';
import { toError } from '../../values/thrown.js';
import { RepositoryError, type RepositoryErrorKind } from '../repository-error.js';

export interface StoredError extends Pick<ApiErrorDetails, 'status' | 'body' | 'errors'> {
  readonly name: string;
  readonly message: string;
  readonly kind?: string;
}

export function toStoredError(thrown: unknown): StoredError {
  const error = toError(thrown);
  const { name, message } = error;
  if (error instanceof RepositoryError)
    return { name, message, kind: error.kind, body: error.answer };
  if (!(error instanceof ApiError)) return { name, message };
  const { kind, status, body, errors } = error;
  return { name, message, kind, ...(status && { status }), ...(errors && { errors }), body };
}

export function fromStoredError({ name, message, kind, ...details }: StoredError): Error {
  if (name === 'ApiError') return new ApiError(kind as ApiErrorKind, message, details);
  if (name === 'RepositoryError')
    return new RepositoryError(kind as RepositoryErrorKind, message, details.body);
  return Object.assign(new Error(message), { name });
}
