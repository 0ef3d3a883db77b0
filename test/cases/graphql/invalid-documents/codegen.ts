export default {
  apis: {
    library: {
      graphql: '../library/schema/*.graphql',
      documents: 'queries/*',
      scalars: { Datetime: 'Date' },
    },
  },
};
