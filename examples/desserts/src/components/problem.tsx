import type { ReactNode } from 'react';
import { ApiError } from 'tenon-codegen/runtime';
import { explainError } from '../../../common/explain-error.js';
import { SignInLink } from './sign-in-link.js';

export function Problem({ error }: { readonly error: Error | undefined }): ReactNode {
  if (!error) return null;
  return (
    <p className="problem" role="alert">
      {error instanceof ApiError && error.status === 401 ? (
        <>
          Your session has ended. <SignInLink /> again to go on.
        </>
      ) : (
        explainError(error)
      )}
    </p>
  );
}
