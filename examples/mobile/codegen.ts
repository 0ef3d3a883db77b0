import { defineConfig } from 'tenon-codegen';

export default defineConfig({
  apis: {
    library: { openapi: 'schema/library.yaml' },
  },
  models: {
    Book: { from: 'library.Book' },
  },
  repositories: {
    books: {
      list: { remote: 'library.listBooks', prunes: 'Book' },
      byId: { remote: 'library.getBook', key: { id: 'path.id' } },
      create: {
        remote: 'library.createBook',
        offline: true,
        optimistic: { model: 'Book', values: 'body' },
        joins: 'list',
      },
      update: {
        remote: 'library.updateBook',
        offline: true,
        optimistic: { model: 'Book', key: { id: 'path.id' }, values: 'body' },
      },
      remove: {
        remote: 'library.deleteBook',
        offline: true,
        deletes: { model: 'Book', key: { id: 'path.id' } },
      },
    },
  },
});
