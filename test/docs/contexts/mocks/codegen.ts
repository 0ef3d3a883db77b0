export default {
  plugins: ['tanstack-query', 'msw'],
  apis: { news: { openapi: '../../test/cases/plugins/shipped/news.yaml' } },
};
