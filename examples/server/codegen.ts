import { defineConfig } from 'tenon-codegen';

export default defineConfig({
  sql: { dialect: 'postgres', camelCase: true },
  schema: '../../schema/bakery.graphql',
  generates: {
    'generated/resolver-types.ts': {
      plugins: ['typescript', 'typescript-resolvers'],
      config: {
        useTypeImports: true,
        useIndexSignature: true,
        strictScalars: true,
        scalars: { DateTime: 'Date' },
        contextType: '../container.js#Context',
        mappers: {
          User: './index.js#ProfileRow',
          Dessert: './index.js#DessertRow',
          Review: './index.js#SignedReviewRow',
        },
      },
    },
  },
});
