export default {
  sql: { files: 'tables.sql' },
  apis: { shop: { graphql: 'schema.graphql', documents: 'operations.graphql' } },
  models: {
    Cake: { from: 'shop.Cake' },
    Pie: { from: 'shop.Pie' },
    Crumb: { from: 'shop.Crumb' },
    Slice: { from: 'shop.Cake', type: './domain.ts#Slice' },
    Flavour: { from: 'shop.Cake', type: './domain.ts#Flavour' },
  },
  repositories: {
    pies: {
      names: 'shop.GetNames',
      some: 'shop.GetSome',
      keyless: { remote: 'shop.GetKeyless', partial: true },
      crumbs: 'shop.GetCrumbs',
      paged: { remote: 'shop.GetPies', paging: { by: 'cursor' }, maxAge: '1h' },
      local: { remote: 'shop.GetPies', query: 'tablesQueries.selectPeis', offline: true },
      filled: { remote: 'shop.GetPies', query: 'tablesQueries.selectPies' },
      bake: {
        remote: 'shop.Bake',
        offline: true,
        optimistic: { model: 'Pie' },
        invalidates: 'naems',
      },
      eat: { remote: 'shop.Eat', deletes: { model: 'Pie', key: 'pieId' } },
      context: 'shop.GetPies',
    },
  },
};
