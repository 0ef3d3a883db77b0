import {
  QueryClient,
  useInfiniteQuery,
  useMutation,
  useQuery,
  useSuspenseQuery,
} from '@tanstack/react-query';
import * as vue from '@tanstack/vue-query';
import { expectTypeOf } from 'vitest';
import { computed } from 'vue';
import { isNewsError, type Article, type NewsClient } from './expected/apis/news/index.js';
import { createNewsHandlers, getArticleHandler } from './expected/apis/news/msw.js';
import { createNewsMutations, createNewsQueries } from './expected/apis/news/tanstack-query.js';
import { renameHandler } from './expected/apis/shop/msw.js';

declare const news: NewsClient;
const queries = createNewsQueries(news);
const article = queries.getArticle({ path: { id: 7n } });

const { data, error } = useQuery(article);
expectTypeOf(data).toEqualTypeOf<Article | undefined>();
expectTypeOf(error?.status).toEqualTypeOf<number | undefined>();
if (isNewsError(error, 'getArticle')) expectTypeOf(error.body.reason).toEqualTypeOf<string>();
expectTypeOf(useSuspenseQuery(article).data).toEqualTypeOf<Article>();
expectTypeOf(new QueryClient().getQueryData(article.queryKey)).toEqualTypeOf<Article | undefined>();
expectTypeOf(
  useQuery({ ...queries.listArticles(), select: ({ next }) => next }).data,
).toEqualTypeOf<number | null | undefined>();
// @ts-expect-error The path is required.
queries.getArticle();
// @ts-expect-error There is no such argument.
queries.listArticles.key({ query: { tags: 'a' } });

const pages = queries.listArticles.infinite((page: number) => ({ query: { page } }), {
  initialPageParam: 1,
  getNextPageParam: ({ next }) => next,
});
expectTypeOf(useInfiniteQuery(pages).data?.pages[0]?.items).toEqualTypeOf<Article[] | undefined>();
const create = createNewsMutations(news).createArticle();
useMutation(create).mutate({ body: { title: 'New' } });
expectTypeOf(useMutation(create).error?.status).toEqualTypeOf<number | undefined>();

const inVue = vue.useQuery(computed(() => queries.getArticle({ path: { id: 7n } })));
expectTypeOf(inVue.data.value?.title).toEqualTypeOf<string | undefined>();
expectTypeOf(inVue.error.value?.status).toEqualTypeOf<number | undefined>();
expectTypeOf(vue.useInfiniteQuery(pages).data.value?.pages[0]?.next).toEqualTypeOf<
  number | null | undefined
>();
vue.useMutation(create).mutate({ body: { title: 'New' } });

const url = '/api';
getArticleHandler({ url }, ({ sample, params }) => ({ ...sample, id: BigInt(params.id) }));
renameHandler({ url }, ({ sample, variables }) => ({
  rename: { ...sample.rename, userErrors: [variables.name] },
}));
createNewsHandlers({
  url,
  overrides: {
    createArticle: async ({ sample, request }) => ({
      ...sample,
      title: (await request.json()).title,
    }),
    // @ts-expect-error A title is text.
    getArticle: ({ sample }) => ({ ...sample, title: 1 }),
  },
});
