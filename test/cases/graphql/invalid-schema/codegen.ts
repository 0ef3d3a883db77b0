export default {
  apis: {
    sdl: { graphql: 'schema.graphql' },
    cut: { graphql: 'cut.json' },
    refused: { graphql: 'refused.json' },
  },
};
