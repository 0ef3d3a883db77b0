export default {
  validators: 'zod',
  plugins: ['tanstack-query', 'msw'],
  apis: {
    news: { openapi: 'news.yaml', int64: 'bigint' },
    shop: {
      graphql: 'shop.graphql',
      documents: 'operations.graphql',
      scalars: { DateTime: 'Date', Money: './money.ts#money' },
      futureProof: true,
      persistedQueries: true,
    },
  },
};
