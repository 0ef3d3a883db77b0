import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Notice } from './notice.js';

export function NotFoundPage(): ReactNode {
  return (
    <>
      <title>Not found</title>
      <Notice
        title="There is nothing here"
        action={
          <Link className="button" to="/">
            Go to the front page
          </Link>
        }
      >
        It may have been removed, or the address may be mistyped.
      </Notice>
    </>
  );
}
