import { expect, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { generateProject } from '../support/project.js';

const schema = { 'api.graphql': 'type User { id: ID!, email: String! } type Query { me: User }' };
const config = {
  apis: { api: { graphql: 'api.graphql' } },
  models: { Profile: { from: 'api.User', type: './domain.ts#Profile' } },
};

test('a module or tsconfig.json that cannot be parsed is an error at its place', async () => {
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

test('branded types, enums and recursion give mappers that compile', async () => {
  const project = await generateProject(
    {
      'schema/api.graphql': `enum Role { ADMIN USER }
        type User { id: ID!, role: Role!, level: Role, friendIds: [ID!]!, manager: User }
        type Query { me: User! }`,
      'queries/me.graphql': 'query Me { me { id } }',
      'user.ts': `export type Id = number & { readonly brand: 'user' };
        export declare enum Role { Admin = 'admin', User = 'user' }
        export declare enum Level { Low = 0, High = 1 }
        interface Manager { id: string; manager?: Manager | null }
        export interface User { id: Id; role: Role; level: Level | null; friendIds: Id[]; manager?: Manager | null }`,
    },
    {
      apis: { api: { graphql: 'schema/api.graphql' } },
      models: {
        User: {
          from: 'api.User',
          type: './user.ts#User',
          fields: { level: { values: { ADMIN: 1, USER: 0 } } },
        },
      },
    },
  );
  expect(compileErrors([project.root])).toBe('');
  const dto = {
    id: '1',
    role: 'ADMIN',
    level: 'USER',
    friendIds: ['2'],
    manager: { id: '3', manager: null },
  };
  expect((await project.load()).toUser(dto)).toEqual({
    id: 1,
    role: 'admin',
    level: 0,
    friendIds: [2],
    manager: dto.manager,
  });
});

test.each([
  ['', 'link/unusable-type'],
  ["export * from './other.js';", 'link/unusable-type'],
  ['export interface Profil { id: string }', 'config/missing-export'],
])('a type that `%s` does not export is one error', async (text, code) => {
  const files = { ...schema, 'domain.ts': text, 'other.ts': 'export type Other = string;' };
  expect((await generateProject(files, config)).diagnostics).toMatchObject([{ code }]);
});
