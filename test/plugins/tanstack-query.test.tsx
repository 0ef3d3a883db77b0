// @vitest-environment happy-dom
import { QueryClient, useInfiniteQuery, useMutation, useQuery } from '@tanstack/react-query';
import * as vue from '@tanstack/vue-query';
import { act, renderHook, waitFor } from '@testing-library/react';
import { ApiError } from 'tenon-codegen/runtime';
import { fakeClient } from 'tenon-codegen/testing';
import { expect, test, vi } from 'vitest';
import { computed, effectScope, ref } from 'vue';
import type { NewsClient } from '../cases/plugins/shipped/expected/apis/news/index.js';
import { createNewsMocks } from '../cases/plugins/shipped/expected/apis/news/mocks.js';
import {
  createNewsMutations,
  createNewsQueries,
} from '../cases/plugins/shipped/expected/apis/news/tanstack-query.js';
import { createShopMocks } from '../cases/plugins/shipped/expected/apis/shop/mocks.js';
import { createShopQueries } from '../cases/plugins/shipped/expected/apis/shop/tanstack-query.js';

const defaultOptions = { queries: { retry: false } };
const mocks = createNewsMocks();

test('React pages through a list, and a mutation invalidates it by part of its key', async () => {
  const asked: unknown[] = [];
  const news = fakeClient<NewsClient>({
    ...mocks,
    async listArticles({ query } = {}) {
      asked.push(`${query?.tag} ${query?.page}`);
      return { items: [], next: query?.page === 1 ? 2 : null };
    },
  });
  const client = new QueryClient({ defaultOptions });
  const { listArticles } = createNewsQueries(news);
  const onSuccess = () =>
    client.invalidateQueries({ queryKey: listArticles.key({ query: { tag: 'a' } }) });
  const pages = listArticles.infinite((page: number) => ({ query: { tag: 'a', page } }), {
    initialPageParam: 1,
    getNextPageParam: ({ next }) => next,
  });
  const { result } = renderHook(() => ({
    list: { ...useInfiniteQuery(pages, client) },
    other: useQuery(listArticles({ query: { tag: 'b', page: 1 } }), client),
    create: useMutation({ ...createNewsMutations(news).createArticle(), onSuccess }, client),
  }));
  await waitFor(() => expect(result.current.list.hasNextPage).toBe(true));
  await act(() => result.current.list.fetchNextPage());
  await act(() => result.current.create.mutateAsync({ body: { title: 'New' } }));
  expect(asked).toEqual(['a 1', 'b 1', 'a 2', 'a 1', 'a 2']);
});

test('Vue follows a ref, aborts the call that it leaves, and shows the error', async () => {
  const signals: (AbortSignal | undefined)[] = [];
  const failure = new ApiError('http', 'Gone', { status: 404 });
  const queries = createNewsQueries(
    fakeClient<NewsClient>({
      getArticle({ path }, options) {
        signals.push(options?.signal);
        return path.id === 1n ? new Promise(() => undefined) : Promise.reject(failure);
      },
    }),
  );
  const [id, scope] = [ref(1n), effectScope()];
  const options = computed(() => queries.getArticle({ path: { id: id.value } }));
  const query = scope.run(() => vue.useQuery(options, new vue.QueryClient({ defaultOptions })));
  await vi.waitFor(() => expect(signals).toHaveLength(1));
  id.value = 2n;
  await vi.waitFor(() => expect(query?.error.value?.status).toBe(404));
  expect(signals[0]?.aborted).toBe(true);
  scope.stop();
});

test('an empty answer is null, and keys tell dates apart', async () => {
  const client = new QueryClient();
  expect(await client.fetchQuery(createNewsQueries(mocks).health())).toBeNull();
  const { cakes } = createShopQueries(createShopMocks());
  for (const time of [0, 1]) await client.fetchQuery(cakes({ since: new Date(time) }));
  expect(client.getQueriesData({ queryKey: cakes.key({ since: new Date(1) }) })).toHaveLength(1);
  expect(client.getQueriesData({ queryKey: cakes.key() })).toHaveLength(2);
});
