import type { ComponentProps, ReactNode } from 'react';
import { Link, useLocation } from 'react-router';

/** Leads to the sign-in page, and from there back to this one. */
export function SignInLink(
  props: Pick<ComponentProps<typeof Link>, 'className' | 'ref'>,
): ReactNode {
  const { pathname, search, state } = useLocation();
  const back: unknown = pathname.startsWith('/sign-') ? state : pathname + search;
  return (
    <Link {...props} to="/sign-in" state={back}>
      Sign in
    </Link>
  );
}
