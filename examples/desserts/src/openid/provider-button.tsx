import type { ReactNode } from 'react';
import { useRead, useWrite } from 'tenon-codegen/react';
import { useApp } from '../app.js';
import { Problem } from '../components/problem.js';
import { startAttempt } from './flow.js';

/** Signs in with the server's OpenID provider, if it has one, and then returns to `back`. */
export function ProviderButton({ back }: { readonly back: string }): ReactNode {
  const app = useApp();
  const name = useRead(app.repositories.account.provider()).data?.identityProvider;
  const leave = useWrite(async () => location.assign(await startAttempt(app, back)));
  if (!name) return null;
  return (
    <>
      <button className="button" onClick={() => void leave.run()}>
        Continue with {name}
      </button>
      <Problem error={leave.error} />
    </>
  );
}
