import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useRead } from 'tenon-codegen/react';
import { Notice } from '../../../common/notice.js';
import { ReadFailure } from '../../../common/read-failure.js';
import { useApp } from '../app.js';
import { DessertCards } from '../components/dessert-cards.js';
import { ShowMore } from '../components/show-more.js';

const PAGE_SIZE = 8;

/** Tenon stores the pages that have been loaded, so the list is as long after Back or a reload. */
export function MenuPage(): ReactNode {
  const menu = useRead(useApp().repositories.desserts.menu({ first: PAGE_SIZE }), {
    policy: 'cache-and-network',
  });
  const desserts = menu.data?.menu.items;

  return (
    <>
      <title>Desserts</title>
      <div className="page-heading">
        <div>
          <h1>What’s for pudding?</h1>
          <p className="muted">
            {menu.data && menu.error
              ? 'The menu as it was when you last saw it.'
              : 'Fresh from the oven, and honestly reviewed.'}
          </p>
        </div>
        <Link className="button primary" to="/desserts/new">
          Add a dessert
        </Link>
      </div>
      {menu.status === 'loading' && (
        <div className="cards" role="progressbar" aria-label="Loading the menu">
          {Array.from({ length: PAGE_SIZE }, (_, key) => (
            <div key={key} className="skeleton" />
          ))}
        </div>
      )}
      {menu.status === 'error' && <ReadFailure title="The menu did not load" read={menu} />}
      {desserts?.length === 0 && !menu.hasMore && (
        <Notice title="Nothing but crumbs">There are no desserts yet.</Notice>
      )}
      {desserts && <DessertCards desserts={desserts} />}
      <ShowMore list={menu} shown={desserts?.length ?? 0} />
    </>
  );
}
