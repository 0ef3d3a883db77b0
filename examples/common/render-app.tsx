import { StrictMode, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { Notice } from './notice.js';

/** Renders what `start` gives, or why it failed: a private window may refuse storage. */
export async function renderApp(start: () => Promise<ReactNode>): Promise<void> {
  const content = await start().catch((error: Error) => (
    <main className="page">
      <title>This app cannot start here</title>
      <Notice title="This app cannot start here">{error.message}</Notice>
    </main>
  ));
  createRoot(document.getElementById('root') ?? document.body).render(
    <StrictMode>{content}</StrictMode>,
  );
}
