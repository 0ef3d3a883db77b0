import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useOutbox, usePreference, useRead } from 'tenon-codegen/react';
import { useOnline } from '../../../common/use-online.js';
import { useApp } from '../app.js';
import { count } from '../count.js';
import { useUser } from '../user.js';
import { SignInLink } from './sign-in-link.js';

export function SyncBanner(): ReactNode {
  const { outbox, preferences, repositories } = useApp();
  const user = useUser();
  const isOnline = useOnline();
  const { pending, refused } = useOutbox(outbox);
  // This request tries the session, so the user hears of its end before writing anything.
  useRead(user && repositories.account.profile());
  const hasEnded = usePreference(preferences, 'hasSessionEnded')[0] && user !== undefined;
  // Online, a write is gone in a moment, and is not worth a banner unless it gets stuck.
  const isWaiting = pending.some(({ attempts }) => !isOnline || attempts > 0);
  const news = [
    isWaiting && `${count(pending.length, 'change')} waiting to be sent`,
    refused.length > 0 && `${count(refused.length, 'change')} refused`,
  ].filter(Boolean);

  return (
    <div className="sync" role="status">
      {(!isOnline || hasEnded || news.length > 0) && (
        <p className="banner">
          {!isOnline && 'You are offline. '}
          {hasEnded && (
            <>
              Your session has ended. <SignInLink /> again.{' '}
            </>
          )}
          {news.length > 0 ? (
            <Link to="/outbox">{news.join(', ')}</Link>
          ) : (
            !hasEnded && user && 'What you write will be sent later.'
          )}
        </p>
      )}
    </div>
  );
}
