/** A small project with a schema, an operation, a table, a model and a repository. */
export const shop = {
  'codegen.ts': `import { defineConfig } from 'tenon-codegen';

export default defineConfig({
  apis: { shop: { graphql: 'schema/shop.graphql' } },
  models: { Cake: { from: 'shop.Cake' } },
  repositories: { cakes: { list: 'shop.GetCakes' } },
});
`,
  'schema/shop.graphql': `type Query {
  cakes: [Cake!]!
}

"Gâteau, 🍰"
type Cake {
  id: ID!
  name: String!
}
`,
  'queries/cakes.graphql': `query GetCakes {
  cakes {
    id
    name
  }
}
`,
  'sql/cake.sql': `CREATE TABLE cake (
  id TEXT NOT NULL PRIMARY KEY,
  name TEXT NOT NULL DEFAULT 'crème'
);

-- name: selectAll
SELECT *
FROM cake;
`,
};
