import { expect, test } from 'vitest';
import { generateProject } from '../support/project.js';

const schema = { 'api.graphql': 'type User { id: ID!, email: String! } type Query { me: User }' };
const config = {
  apis: { api: { graphql: 'api.graphql' } },
  models: { Profile: { from: 'api.User', type: './domain.ts#Profile' } },
};

test('a module or tsconfig.json that cannot be parsed is a fault at its place', async () => {
  const { diagnostics } = await generateProject(
    {
      ...schema,
      'tsconfig.json': '{\n  "compilerOptions": {',
      'domain.ts': 'export interface Profile {\n  id: string;\n',
    },
    config,
  );
  expect(diagnostics.map(({ code, at }) => `${code} ${at.path}:${at.line}`).sort()).toEqual([
    'link/syntax domain.ts:3',
    'link/syntax tsconfig.json:2',
  ]);
});

test('imports follow the `paths` of an extended tsconfig', async () => {
  const { files } = await generateProject(
    {
      ...schema,
      'tsconfig.json': '{ "extends": "./configs/base" /* shared */ }',
      'configs/base.json': '{ "compilerOptions": { "paths": { "@/*": ["../parts/*"] } } }',
      'parts/contact.ts': 'export interface Contact { email: string }',
      'domain.ts': `import type { Contact } from '@/contact';
        export interface Profile extends Contact { id: string }`,
    },
    config,
  );
  expect(files['generated/models/profile.ts']).toContain('email: dto.email');
});
