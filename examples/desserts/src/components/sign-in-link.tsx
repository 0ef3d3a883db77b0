import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';

/** Leads to the sign-in page, and from there back to this one. */
export function SignInLink({ className }: { readonly className?: string }): ReactNode {
  const { pathname, search, state } = useLocation();
  const back: unknown = pathname.startsWith('/sign-') ? state : pathname + search;
  return (
    <Link className={className} to="/sign-in" state={back}>
      Sign in
    </Link>
  );
}
