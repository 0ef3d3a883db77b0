// @vitest-environment happy-dom
import { act, cleanup, render, renderHook, waitFor } from '@testing-library/react';
import { StrictMode } from 'react';
import { renderToString } from 'react-dom/server';
import {
  createAppContext,
  useOutbox,
  usePreference,
  useQuery,
  useRead,
  useWrite,
} from 'tenon-codegen/react';
import { ApiError } from 'tenon-codegen/runtime';
import { afterEach, expect, test, vi } from 'vitest';
import { counter, openApp, pageOf } from './open-app.js';

const strict = { wrapper: StrictMode };
const until = (check) => waitFor(check, { timeout: 30_000 });
afterEach(cleanup);

const nameIn = ({ current }) => current.data?.desserts.items[0].name;

test('a read fetches once under StrictMode, and equal arguments keep its subscription', async () => {
  const { client, list } = await openApp();
  const { counts, counted } = counter();
  const { result, rerender, unmount } = renderHook(() => useRead(counted(list(1))), strict);
  expect(result.current.status).toBe('loading');
  await until(() => expect(result.current).toMatchObject({ status: 'success', fetching: false }));
  const [{ made }, before] = [counts, result.current];
  rerender();
  expect(result.current).toBe(before);
  expect(counts).toEqual({ made, open: 1 });
  expect(client.getDesserts).toHaveBeenCalledTimes(1);
  unmount();
  expect(counts.open).toBe(0);
});

test.each([false, true])(
  'new arguments show old data only with keepPrevious: %s',
  async (keepPrevious) => {
    const { list } = await openApp();
    const { result, rerender } = renderHook((page) => useRead(list(page), { keepPrevious }), {
      ...strict,
      initialProps: 1,
    });
    await until(() => expect(nameIn(result)).toBe('Dessert 1'));
    rerender(2);
    expect(nameIn(result)).toBe(keepPrevious ? 'Dessert 1' : undefined);
    await until(() => expect(nameIn(result)).toBe('Dessert 2'));
  },
);

test("a read waits while it is undefined, and follows another app's equal read", async () => {
  const [first, second] = [
    await openApp(),
    await openApp({ getDesserts: async () => pageOf({ page: 9 }) }),
  ];
  const { result, rerender } = renderHook((own) => useRead(own?.list(1)), strict);
  expect(result.current).toMatchObject({ status: 'loading', fetching: false });
  rerender(first);
  await until(() => expect(nameIn(result)).toBe('Dessert 1'));
  rerender(second);
  await until(() => expect(nameIn(result)).toBe('Dessert 9'));
});

test('a failed refresh shows as the error and does not reject', async () => {
  const { client, list } = await openApp();
  const { result } = renderHook(() => useRead(list(1)), strict);
  await until(() => expect(nameIn(result)).toBe('Dessert 1'));
  client.getDesserts.mockRejectedValue(new ApiError('offline', 'No network.'));
  await act(() => result.current.refresh());
  await until(() => expect(result.current.error?.kind).toBe('offline'));
  expect(nameIn(result)).toBe('Dessert 1');
});

test('a query follows writes, and resubscribes only for other parameters', async () => {
  const { app, list } = await openApp();
  await list(1).get();
  const { counts, counted } = counter();
  const useRow = (id) => useQuery(counted(app.db.dessertQueries.selectById({ id })));
  const { result, rerender } = renderHook(useRow, { ...strict, initialProps: 'd1' });
  await until(() => expect(result.current.data).toMatchObject([{ favourite: false }]));
  const { made } = counts;
  await act(() => app.db.dessertQueries.setFavourite({ id: 'd1', favourite: true }));
  await until(() => expect(result.current.data).toMatchObject([{ favourite: true }]));
  expect(counts).toEqual({ made, open: 1 });
  rerender('d2');
  expect(result.current.status).toBe('loading');
  await until(() => expect(result.current.data).toEqual([]));
  expect(counts).toEqual({ made: made + 1, open: 1 });
});

test("a query's failure is its state", async () => {
  const { app } = await openApp();
  await app.db.kysely.schema.dropTable('review').execute();
  const { result } = renderHook(() => useQuery(app.db.reviewQueries.selectRatings()), strict);
  await until(() => expect(result.current.error?.message).toContain('no such table'));
});

test('a write tells of its latest run, with the latest function', async () => {
  const { result, rerender } = renderHook(
    (tag) => useWrite(async (given) => `${tag} ${await given}`),
    { ...strict, initialProps: 'old' },
  );
  const { run } = result.current;
  rerender('new');
  let finish, slow;
  act(() => void (slow = run(new Promise((resolve) => (finish = resolve)))));
  expect(result.current.status).toBe('pending');
  expect(await act(() => run(Promise.reject(new Error('refused'))))).toBeUndefined();
  expect(await act(() => (finish('slow'), slow))).toBe('new slow');
  expect(result.current).toMatchObject({ status: 'error', error: { message: 'refused' }, run });
  act(() => result.current.reset());
  expect(result.current.status).toBe('idle');
});

test('an offline write is pending in the outbox, then refused, then gone', async () => {
  const deleteReview = vi.fn().mockRejectedValue(new ApiError('offline', 'No network.'));
  const { app } = await openApp({ deleteReview });
  const useBoth = () => ({
    ...useOutbox(app.outbox),
    remove: useWrite(app.repositories.reviews.remove),
  });
  const { result } = renderHook(useBoth, strict);
  const { id } = await act(() => result.current.remove.run({ reviewId: 'r' }));
  await until(() => expect(result.current).toMatchObject({ pending: [{ id }], refused: [] }));
  deleteReview.mockRejectedValue(new ApiError('http', 'Forbidden.', { status: 403 }));
  await act(() => app.outbox.flush());
  await until(() => expect(result.current).toMatchObject({ pending: [], refused: [{ id }] }));
  await act(() => app.outbox.discard(id));
  await until(() => expect(result.current.entries).toEqual([]));
});

test('a preference starts at its default, and follows the stored value', async () => {
  const { app } = await openApp();
  await app.preferences.set('theme', 'dark');
  const { result } = renderHook(() => usePreference(app.preferences, 'theme'), strict);
  expect(result.current[0]).toBe('system');
  await until(() => expect(result.current[0]).toBe('dark'));
  await act(() => result.current[1]('light'));
  await until(() => expect(result.current[0]).toBe('light'));
});

test('the provider gives the app, on a server too, and names what is wrong', async () => {
  const { app, client } = await openApp();
  const { AppProvider, useApp } = createAppContext();
  const Status = () => useRead(useApp().repositories.desserts.list({ page: 1, size: 1 })).status;
  const page = (given) => (
    <AppProvider app={given}>
      <Status />
    </AppProvider>
  );
  expect(renderToString(page(app))).toBe('loading');
  expect(client.getDesserts).not.toHaveBeenCalled();
  const { container } = render(page(app));
  await until(() => expect(container.textContent).toBe('success'));
  expect(() => renderToString(<Status />)).toThrow('needs an <AppProvider');
  expect(() => renderToString(page(Promise.resolve(app)))).toThrow('was given a promise');
});
