import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { readFiles, repository } from '../support/project.js';

export const bakery = {
  'package.json': '{ "type": "module" }',
  'schema.graphql': `type Query {
  cakes: [Cake!]!
}

"It's \\"sweet\\""
type Cake {
  id: ID!
  name: String
  size: Size!
}

enum Size {
  SMALL
  LARGE
}
`,
  'src/cakes.graphql': 'query GetCakes {\n  cakes {\n    id\n    size\n  }\n}\n',
  'src/names.ts': `import { graphql } from './gql/index.js';

export const names = graphql(\`
  query GetNames {
    cakes {
      name
    }
  }
\`);
`,
};

export const operations = {
  schema: 'schema.graphql',
  documents: 'src/**/*.{graphql,ts}',
  generates: { 'src/types.ts': { plugins: ['typescript-operations', 'typed-document-node'] } },
};

export function runStockCli(cwd: string) {
  const bin = join(repository, 'node_modules/@graphql-codegen/cli/esm/bin.js');
  // Under NODE_ENV=test it does not say why it failed.
  const env = { ...process.env, NODE_ENV: 'production' };
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin], {
    cwd,
    env,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stdout + stderr);
}

export function projectFiles(root: string) {
  const files = Object.entries(readFiles(root));
  return Object.fromEntries(files.filter(([path]) => !path.startsWith('node_modules/')));
}
