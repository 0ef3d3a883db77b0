import type { ReactNode } from 'react';
import { useOutbox } from 'tenon-codegen/react';
import { Notice } from '../../../common/notice.js';
import { useApp } from '../app.js';
import { OutboxItem } from '../components/outbox-item.js';
import { Problem } from '../components/problem.js';

export function OutboxPage(): ReactNode {
  const { status, entries, error } = useOutbox(useApp().outbox);
  return (
    <>
      <title>Unsent changes · Desserts</title>
      <div className="page-heading">
        <h1>Unsent changes</h1>
      </div>
      <Problem error={error} />
      {status === 'success' && entries.length === 0 && (
        <Notice title="All sent">The bakery has everything that you wrote.</Notice>
      )}
      <ul className="stack">
        {entries.map((entry) => (
          <li key={entry.id}>
            <OutboxItem entry={entry} />
          </li>
        ))}
      </ul>
    </>
  );
}
