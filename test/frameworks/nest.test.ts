import { tmpdir } from 'node:os';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { run } from '../package/newcomer.js';
import { readFiles, repository, scratchFolder } from '../support/project.js';
import { startServer, useShop } from './use-shop.js';

let root: string;

beforeAll(() => {
  const files = readFiles(join(repository, 'test/frameworks/nest'));
  // Nest reads its types from metadata that only TypeScript's own compiler writes.
  const compilerOptions = {
    target: 'es2022',
    module: 'es2022',
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields: false,
  };
  root = scratchFolder(
    { ...files, 'server.js': ts.transpile(files['server.ts'], compilerOptions) },
    tmpdir(),
  );
  run(root, 'npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline');
});

test('a client made from what NestJS says of itself works against it', async () => {
  const printed = useShop(
    await startServer(root, process.execPath, 'server.js'),
    `const { headers } = await withResponse(shop).editBaker({ body: {} });
     const revision: \`\${number}\` = headers.get('X-Revision');
     console.log(JSON.stringify([missing.body.message, revision, await shop.getMotto()]));`,
  );
  expect(JSON.parse(printed)).toEqual(['No a bun', '2', 'Fresh daily']);
});
