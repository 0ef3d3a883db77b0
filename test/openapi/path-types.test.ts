import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import openapiTS, { astToString } from 'openapi-typescript';
import { afterEach, expect, test, vi } from 'vitest';
import { explainLoadFailure } from '../../generators/openapi/path-types/print-path-types.js';
import { compileErrors } from '../support/compile.js';
import { buildFolder, repository, scratchFolder, writeFiles } from '../support/project.js';
import { load, withSchemas } from './load.js';

const cases = join(repository, 'test/cases/openapi');

afterEach(() => vi.doUnmock('openapi-typescript'));

test("`paths` is openapi-typescript's own output, also for 2.0, many files and odd names", async () => {
  const root = scratchFolder();
  const documents = {
    shop: 'wire/shop.yaml',
    notes: 'swagger/notes.json',
    books: 'split/schema/openapi.yaml',
    odd: 'names/odd.yaml',
  };
  cpSync(cases, root, { recursive: true, filter: (path) => !/expected|\.ts$/.test(path) });
  const apis = Object.entries(documents).map(([name, openapi]) => [
    name,
    { openapi, pathTypes: true },
  ]);
  const { files, diagnostics } = await buildFolder(root, 'write', {
    apis: Object.fromEntries(apis),
  });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);

  const own = astToString(await openapiTS(pathToFileURL(join(root, documents.shop))));
  expect(files['generated/apis/shop/paths.ts'].split('\n').slice(2).join('\n')).toBe(own);
  writeFiles(root, {
    'usage.ts': `
      import { expectTypeOf } from 'vitest';
      import type { paths as Books } from './generated/apis/books/paths.js';
      import type { paths as Notes } from './generated/apis/notes/paths.js';
      type Book = Books['/books/{id}']['get']['responses'][200]['content']['application/json'];
      type Note = Notes['/notes']['post']['requestBody']['content']['application/json'];
      expectTypeOf<NonNullable<NonNullable<Book['author']>['books']>[number]['id']>().toBeString();
      expectTypeOf<Note['title']>().toBeString();
      expectTypeOf<Note['due']>().toEqualTypeOf<string | null | undefined>();
    `,
  });
  expect(compileErrors([root])).toBe('');
});

test('a missing package is told from one that cannot start', () => {
  const missing = new Error("Cannot find package 'openapi-typescript' imported from /app/cli.js");
  expect(explainLoadFailure(missing).join(' ')).toMatch(/not installed.*npm install/);
});

test('when it cannot start, the error stands at `pathTypes` and says what to install', async () => {
  vi.doMock('openapi-typescript', () => Promise.reject(new TypeError('No compiler API')));
  const { diagnostics } = await load({ 'a.json': withSchemas({}) }, { pathTypes: true });
  expect(diagnostics).toMatchObject([
    {
      code: 'openapi/path-types',
      at: { config: ['apis', 'api', 'pathTypes'] },
      message: expect.stringContaining('needs TypeScript 5'),
      hint: expect.stringContaining('typescript@5'),
    },
  ]);
});
