import type { ReactNode } from 'react';
import { explainError } from '../../../common/explain-error.js';

export function Problem({ error }: { readonly error: Error | undefined }): ReactNode {
  if (!error) return null;
  return (
    <p className="problem" role="alert">
      {explainError(error)}
    </p>
  );
}
