import { buildSchema, introspectionFromSchema } from 'graphql';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Builder } from '../../generators/pipeline/builder.js';
import { projectAt } from '../../generators/pipeline/project.js';
import {
  buildFolder,
  generateProject,
  readFiles,
  repository,
  scratchFolder,
  writeFiles,
} from '../support/project.js';
import { librarySchema } from './library-server.js';

const sdl = librarySchema.join('\n');
const queries = Object.fromEntries(
  Object.entries(readFiles(join(repository, 'test/cases/graphql/library/queries'))).map(
    ([path, text]) => [`queries/${path}`, text],
  ),
);
const configFor = (graphql) => ({ apis: { library: { graphql } } });
const OPERATIONS = 'generated/apis/library/operations.ts';

async function outputOf(schemaFiles, documents = queries) {
  const { files, diagnostics } = await generateProject(
    { ...schemaFiles, ...documents },
    configFor(Object.keys(schemaFiles)),
  );
  const bodies = Object.values(files).map((text) => text.slice(text.indexOf('\n')));
  return { bodies, files, codes: diagnostics.map(({ code }) => code) };
}

describe('introspection JSON', () => {
  const result = introspectionFromSchema(buildSchema(sdl));
  const sparse = { ...result.__schema, directives: undefined };

  test.each([
    ['with data', { data: result }],
    ['without data', result],
    ['without directives', { __schema: sparse }],
  ])('%s gives what the SDL gives', async (_, content) => {
    const [fromJson, fromSdl] = [
      await outputOf({ 's.json': JSON.stringify(content) }),
      await outputOf({ 's.graphql': sdl }),
    ];
    expect(fromJson.files[OPERATIONS]).toContain('GetBookQuery');
    expect(fromJson.bodies).toEqual(fromSdl.bodies);
  });

  test('can be extended in SDL, though a default is an object', async () => {
    const base = buildSchema('scalar Json type Query { a(b: Json = 1): Int }');
    const text = JSON.stringify(introspectionFromSchema(base)).replace(
      '"defaultValue":"1"',
      '"defaultValue":"{c: [1]}"',
    );
    const { files } = await outputOf(
      { 's.json': text, 'more.graphql': 'extend type Query { more: Int }' },
      { 'queries/a.gql': 'query A { a more }' },
    );
    expect(files[OPERATIONS]).toContain('more: number | null');
  });

  test('places its types', async () => {
    const text = JSON.stringify(
      introspectionFromSchema(buildSchema('enum AQuery { X } type Query { a: AQuery }')),
      null,
      2,
    );
    const { diagnostics } = await generateProject(
      { 's.json': text, 'queries/a.gql': 'query A { a }' },
      configFor('s.json'),
    );
    const { line, column } = diagnostics[0].related[0].at;
    expect(text.split('\n')[line - 1].slice(column - 1)).toBe('AQuery",');
  });
});

describe('limits', () => {
  const schema = { 's.graphql': 'type Query { a: Query b: Query c: Int }' };
  const chain = (body) =>
    Array.from(
      { length: 40 },
      (_, at) => `fragment F${at} on Query { ${body(`...F${at + 1}`)} }`,
    ).join('\n') + '\nfragment F40 on Query { c } query Q { ...F0 }';

  test.each([
    ['fragments that double at each level', chain((next) => `a { ${next} } b { ${next} }`)],
    ['a deep selection', `query Q ${'{ a '.repeat(200)}{ c }${'}'.repeat(200)}`],
    [
      'nesting that the parser cannot follow',
      `query Q ${'{ a '.repeat(50_000)}{ c }${'}'.repeat(50_000)}`,
    ],
  ])('%s: refused', async (_, text) => {
    expect((await outputOf(schema, { 'queries/a.gql': text })).codes).toEqual([
      'graphql/too-large',
    ]);
  });

  test('a fragment that is spread many times over at one level is no burden', async () => {
    const { codes, files } = await outputOf(schema, {
      'queries/a.gql': chain((next) => `${next} ${next}`),
    });
    expect(codes).toEqual([]);
    expect(files['generated/apis/library/fragments.ts']).toContain('c: number | null');
  });
});

test('empty files, comments and a definition that is repeated word for word are no error', async () => {
  const { codes, files } = await outputOf(
    { 's.graphql': 'type Query { a: Int } type Query { b: Int }', 'empty.graphql': '' },
    {
      'queries/a.gql': 'query A { a b }',
      'queries/b.gql': 'query A {\n a, b }',
      'queries/c.gql': '# later',
    },
  );
  expect(codes).toEqual([]);
  expect(files[OPERATIONS]).toContain('b: number | null');
});

test('after each edit a warm build gives what a fresh one does', async () => {
  const root = scratchFolder({ 's.graphql': sdl, ...queries });
  const config = configFor('s.graphql');
  const warm = new Builder({ ...projectAt(root), config }, 'compile');
  const [books, fragments] = ['queries/books.graphql', 'queries/fragments.gql'];
  const edits = [
    {},
    { [books]: `\n\n${queries[books]}` },
    { [books]: queries[books].replace('since:', 'from:') },
    { [fragments]: queries[fragments].replace('born', 'born route') },
    { [fragments]: queries[fragments].replace('born', 'bron') },
    { [fragments]: queries[fragments].replace('AuthorLine on', 'Other on') },
    { [fragments]: queries[fragments].replace('title', 'from: title') },
    { [fragments]: queries[fragments] },
    { 's.graphql': sdl.replace('name: String!', '"Theirs." name: String') },
  ];
  for (const edit of edits) {
    writeFiles(root, edit);
    const { files, diagnostics } = await warm.build();
    const fresh = await buildFolder(root, 'compile', config);
    expect(Object.fromEntries(files.map(({ path, text }) => [path, text]))).toEqual(fresh.files);
    expect(diagnostics).toEqual(fresh.diagnostics);
  }
});

test('changing one operation changes only its own lines', async () => {
  const edited = {
    ...queries,
    'queries/books.graphql': queries['queries/books.graphql'].replace(
      '    id\n    addedAt\n',
      '    id\n',
    ),
  };
  const [before, after] = [
    await outputOf({ 's.graphql': sdl }),
    await outputOf({ 's.graphql': sdl }, edited),
  ];
  const blocks = ({ bodies }) => bodies.join('').split('\n\n');
  const changed = blocks(after).filter((block) => !blocks(before).includes(block));
  expect(changed.map((block) => /^export \w+ (\w+)/.exec(block)[1])).toEqual([
    'ReturnedSubscription',
    'ReturnedDocument',
  ]);
});
