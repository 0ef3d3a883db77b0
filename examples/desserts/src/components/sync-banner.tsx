import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useOutbox } from 'tenon-codegen/react';
import { useOnline } from '../../../common/use-online.js';
import { useApp } from '../app.js';

const changes = (count: number): string => (count === 1 ? '1 change' : `${count} changes`);

export function SyncBanner(): ReactNode {
  const isOnline = useOnline();
  const { pending, refused } = useOutbox(useApp().outbox);
  // Online, a write is gone in a moment, and is not worth a banner unless it gets stuck.
  const isWaiting = pending.some(({ attempts }) => !isOnline || attempts > 0);
  const news = [
    isWaiting && `${changes(pending.length)} waiting to be sent`,
    refused.length > 0 && `${changes(refused.length)} refused`,
  ].filter(Boolean);

  return (
    <div role="status">
      {(!isOnline || news.length > 0) && (
        <p className="banner">
          {!isOnline && 'You are offline. '}
          {news.length > 0 ? (
            <Link to="/outbox">{news.join(', ')}</Link>
          ) : (
            'You can still read and write reviews.'
          )}
        </p>
      )}
    </div>
  );
}
