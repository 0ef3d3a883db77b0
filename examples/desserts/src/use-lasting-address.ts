import { useEffect } from 'react';
import { useLocation, useNavigate } from 'react-router';

/**
 * A new row's temporary id works only on this device, and only until a sign-out. So once the server
 * has given the row its own id, this puts that in the address.
 */
export function useLastingAddress(given: string, current: string): void {
  const { pathname } = useLocation();
  const navigate = useNavigate();

  // To the router it would be a new page, which takes the focus from a user who is typing.
  useEffect(() => {
    if (current === given) return;
    history.replaceState(history.state, '', pathname.replace(given, current));
  }, [pathname, given, current]);

  // The router is told when the page starts afresh without the row, as after a sign-out.
  useEffect(() => {
    if (current !== given || location.pathname === pathname) return;
    void navigate(location.pathname, { replace: true });
  }, [pathname, given, current, navigate]);
}
