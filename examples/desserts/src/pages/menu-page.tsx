import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { useRead } from 'tenon-codegen/react';
import { Notice } from '../../../common/notice.js';
import { ReadFailure } from '../../../common/read-failure.js';
import { useApp } from '../app.js';
import { DessertCards } from '../components/dessert-cards.js';

const PAGE_SIZE = 8;

export function MenuPage(): ReactNode {
  const given = useSearchParams()[0].get('page') ?? '';
  const page = /^[1-9]\d{0,5}$/.test(given) ? Number(given) : 1;
  const list = useRead(useApp().repositories.desserts.list({ page, size: PAGE_SIZE }), {
    policy: 'cache-and-network',
  });
  const desserts = list.data?.desserts;

  return (
    <>
      <title>Desserts</title>
      <div className="page-heading">
        <div>
          <h1>What’s for pudding?</h1>
          <p className="muted">
            {list.data && list.error
              ? 'The menu as it was when you last saw it.'
              : 'Fresh from the oven, and honestly reviewed.'}
          </p>
        </div>
        <Link className="button primary" to="/desserts/new">
          Add a dessert
        </Link>
      </div>
      {list.status === 'loading' && (
        <div className="cards" role="progressbar" aria-label="Loading the menu">
          {Array.from({ length: PAGE_SIZE }, (_, key) => (
            <div key={key} className="skeleton" />
          ))}
        </div>
      )}
      {list.status === 'error' && (
        <ReadFailure title="This page of the menu did not load" read={list} />
      )}
      {desserts?.items.length === 0 && (
        <Notice title="Nothing but crumbs">There are no desserts on this page.</Notice>
      )}
      {desserts && <DessertCards desserts={desserts.items} />}
      <nav className="pager" aria-label="Pages">
        {page > 1 && (
          <Link className="button" rel="prev" to={`/?page=${page - 1}`}>
            ← Previous
          </Link>
        )}
        {desserts && (
          <span className="muted small">
            Page {page} of {Math.max(1, Math.ceil(desserts.total / PAGE_SIZE))}
          </span>
        )}
        {desserts?.nextPage && (
          <Link className="button" rel="next" to={`/?page=${desserts.nextPage}`}>
            Next →
          </Link>
        )}
      </nav>
    </>
  );
}
