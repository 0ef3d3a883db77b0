import type { ReactNode } from 'react';

interface Props {
  readonly title: string;
  readonly children: ReactNode;
  readonly action?: ReactNode;
}

/** Stands in for a page's content: there is none, or it could not be had. */
export function Notice({ title, children, action }: Props): ReactNode {
  return (
    <section className="notice" role="status">
      <h2>{title}</h2>
      <p>{children}</p>
      {action}
    </section>
  );
}
