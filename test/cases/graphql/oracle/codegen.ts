export default {
  apis: { shop: { graphql: 'shop.graphql', typedDocuments: true, scalars: { Time: 'string' } } },
};
