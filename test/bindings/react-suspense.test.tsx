// @vitest-environment happy-dom
import { cleanup, render } from '@testing-library/react';
import { Component, StrictMode, Suspense } from 'react';
import { renderToString } from 'react-dom/server';
import { createAppContext, useRead, useSuspenseQuery, useSuspenseRead } from 'tenon-codegen/react';
import { afterEach, expect, test, vi } from 'vitest';
import { counter, openApp, until } from './open-app.js';

afterEach(cleanup);

class Boundary extends Component {
  state = {};
  static getDerivedStateFromError = (error) => ({ error });
  render = () =>
    this.state.error?.message ?? <Suspense fallback="wait">{this.props.children}</Suspense>;
}
const show = (children) =>
  render(children, { wrapper: StrictMode, onCaughtError: () => undefined });
const Name = ({ read }) => useSuspenseRead(read()).data.desserts.items[0].name;
const Count = ({ db }) => ` of ${useSuspenseQuery(db.dessertQueries.selectAll()).data.length}`;

test('suspends until there is data, fetches once, follows changes and lets go', async () => {
  const { app, client, list } = await openApp();
  const { counts, counted } = counter();
  const page = (number) => (
    <Boundary>
      <Name read={() => counted(list(number))} />
      <Count db={app.db} />
    </Boundary>
  );
  const { container, rerender, unmount } = show(page(1));
  expect(container.textContent).toBe('wait');
  await until(() => expect(container.textContent).toBe('Dessert 1 of 1'));
  expect(client.getDesserts).toHaveBeenCalledTimes(1);
  rerender(page(2));
  await until(() => expect(container.textContent).toBe('Dessert 2 of 2'));
  unmount();
  await until(() => expect(counts).toEqual({ made: 2, open: 0 }));
});

test('a failure goes to the error boundary, and a new boundary tries again', async () => {
  const { client, list } = await openApp();
  const { counts, counted } = counter();
  client.getDesserts.mockRejectedValueOnce(new Error('No.'));
  const page = (key) => (
    <Boundary key={key}>
      <Name read={() => counted(list(1))} />
    </Boundary>
  );
  const { container, rerender } = show(page(1));
  await until(() => expect(container.textContent).toBe('No.'));
  await until(() => expect(counts).toEqual({ made: 1, open: 0 }));
  rerender(page(2));
  await until(() => expect(container.textContent).toBe('Dessert 1'));
});

test('a server renders the fallback, and watches nothing', async () => {
  const { list } = await openApp();
  const { counts, counted } = counter();
  const html = renderToString(
    <Suspense fallback="wait">
      <Name read={() => counted(list(1))} />
    </Suspense>,
  );
  expect(html).toContain('wait<!--/$-->');
  expect(counts.made).toBe(0);
});

test('a provider opens the app once, and never on a server', async () => {
  const { app } = await openApp();
  const { AppProvider, useOptionalApp } = createAppContext();
  const open = vi.fn(async () => app);
  const Status = () =>
    useRead(useOptionalApp()?.repositories.desserts.list({ page: 1, size: 1 })).status;
  const page = (fallback?) => (
    <AppProvider open={() => open()} fallback={fallback}>
      <Status />
    </AppProvider>
  );
  expect([renderToString(page()), renderToString(page('opening'))]).toEqual(['loading', 'opening']);
  expect(open).not.toHaveBeenCalled();
  const { container } = show(page());
  await until(() => expect(container.textContent).toBe('success'));
  expect(open).toHaveBeenCalledTimes(1);
});

test('a failure to open goes to the error boundary', async () => {
  const { AppProvider } = createAppContext();
  const { container } = show(
    <Boundary>
      <AppProvider open={() => Promise.reject(new Error('No storage.'))} />
    </Boundary>,
  );
  await until(() => expect(container.textContent).toBe('No storage.'));
});
