import { expect, test } from 'vitest';
import { generateProject } from '../support/project.js';

const API = `
openapi: 3.0.3
info: { title: '', version: '' }
paths:
  /stores/{id}:
    delete:
      operationId: dropStore
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer } }
        - { name: id, in: query, schema: { type: integer } }
      responses: { '204': { description: '' } }
components:
  schemas:
    Store: { type: object, required: [id], properties: { id: { type: integer } } }
`;

async function warningsWith(key: string, column: string) {
  const { diagnostics, files } = await generateProject(
    {
      'api.yaml': API,
      'sql/store.sql': `CREATE TABLE store (id INTEGER PRIMARY KEY); CREATE TABLE job (${column});`,
    },
    {
      apis: { shop: { openapi: 'api.yaml' } },
      models: { Store: { from: 'shop.Store' } },
      repositories: {
        stores: { drop: { remote: 'shop.dropStore', deletes: { model: 'Store', key } } },
      },
    },
  );
  expect(files).toHaveProperty(['generated/index.ts']);
  return diagnostics.map(({ code }) => code).sort();
}

test('generate warns where it takes the first name that fits, and goes on', async () => {
  expect(await warningsWith('id', 'restore_id INTEGER')).toEqual([
    'link/ambiguous-argument',
    'link/guessed-reference',
  ]);
  expect(await warningsWith('path.id', 'home_store_id INTEGER')).toEqual([]);
});
