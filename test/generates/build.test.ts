import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Builder } from '../../generators/pipeline/builder.js';
import { projectAt } from '../../generators/pipeline/project.js';
import { buildFolder, generateProject, scratchFolder, writeFiles } from '../support/project.js';
import { bakery, operations, projectFiles } from './bakery.js';

/** Builds as a new process would, and says whether graphql-codegen ran. */
async function isRedone(root, config) {
  const stages = [];
  const builder = new Builder({ ...projectAt(root), config }, 'write', (name) => stages.push(name));
  expect((await builder.build()).diagnostics).toEqual([]);
  return stages.includes('generates');
}

const withPlugin = (plugin) => ({ ...operations, generates: { 'out.txt': [plugin] } });

describe("beside Tenon's own keys", () => {
  const table = { 'sql/cake.sql': 'CREATE TABLE cake (id TEXT NOT NULL PRIMARY KEY);' };

  test('both are generated, and only its own are in the manifest', async () => {
    const generates = { 'generated/schema.ts': ['typescript'] };
    const { root } = await generateProject(
      { ...bakery, ...table },
      { ...operations, generates, sql: {} },
    );
    const files = projectFiles(root);
    expect(files['generated/schema.ts']).toContain('export type Cake');
    expect(files['generated/.tenon-files']).toContain('database/index.ts');
    expect(files['generated/.tenon-files']).not.toMatch(/^schema\.ts/m);
  });

  test('an error on one side keeps the other from being written', async () => {
    const files = { ...bakery, 'sql/cake.sql': 'CREATE TABEL cake;' };
    const { root, diagnostics } = await generateProject(files, { ...operations, sql: {} });
    expect(diagnostics).not.toEqual([]);
    expect(projectFiles(root)).toEqual(files);
  });

  test('an output at the path of one of its own is a clash', async () => {
    const generates = { 'generated/index.ts': ['typescript'] };
    const { report } = await generateProject(
      { ...bakery, ...table },
      { ...operations, generates, sql: {} },
    );
    expect(report).toContain('output/path-clash');
  });

  test('an empty block runs nothing', async () => {
    const root = scratchFolder(table);
    expect(await isRedone(root, { generates: {} })).toBe(false);
    expect(existsSync(join(root, 'generated/index.ts'))).toBe(true);
  });
});

describe('the cache', () => {
  test('holds until an input, an import or the config changes', async () => {
    const root = scratchFolder({
      ...bakery,
      'schema.graphql': `# import * from "./more/extra.graphql"\n${bakery['schema.graphql']}`,
      'more/extra.graphql': 'type Extra { id: ID }',
    });
    const config = { ...operations, generates: { 'src/gql/': { preset: 'client' } } };
    expect(await isRedone(root, config)).toBe(true);
    expect(await isRedone(root, config)).toBe(false);
    for (const edit of [
      { 'src/new.graphql': 'query New { cakes { id } }' },
      { 'more/extra.graphql': 'type Extra { id: ID! }' },
    ]) {
      writeFiles(root, edit);
      expect(await isRedone(root, config)).toBe(true);
    }
    expect(await isRedone(root, { ...config, config: { useTypeImports: true } })).toBe(true);
  });

  test('fixes an edited output without running anything', async () => {
    const { root, files } = await generateProject(bakery, operations);
    writeFiles(root, { 'src/types.ts': 'edited' });
    expect((await buildFolder(root, 'compare', operations)).changes).toHaveLength(1);
    expect(await isRedone(root, operations)).toBe(false);
    expect(projectFiles(root)['src/types.ts']).toBe(files['src/types.ts']);
  });

  test.each([
    ['a local plugin', withPlugin('./plugin.cjs')],
    ['a schema in code', { ...operations, schema: 'schema.mjs' }],
    ['a function', { ...operations, config: { namingConvention: (name) => name } }],
  ])('is not used for %s', async (_, config) => {
    const root = scratchFolder({
      ...bakery,
      'plugin.cjs': "exports.plugin = () => 'one';",
      'schema.mjs': `export default ${JSON.stringify(bakery['schema.graphql'])};`,
    });
    await isRedone(root, config);
    expect(await isRedone(root, config)).toBe(true);
  });
});

describe('from one round of a watch to the next', () => {
  const watching = (root, config) => new Builder({ ...projectAt(root), config }, 'write');

  test('a local plugin is loaded anew', async () => {
    const plugin = (text) => ({ 'plugin.cjs': `exports.plugin = () => '${text}';` });
    const root = scratchFolder({ ...bakery, ...plugin('one') });
    const builder = watching(root, withPlugin('./plugin.cjs'));
    await builder.build();
    writeFiles(root, plugin('two'));
    await builder.build();
    expect(projectFiles(root)['out.txt']).toBe('two');
  });

  test('a schema module that Node cannot load again gets a warning', async () => {
    const schema = (more) => ({
      'schema.mjs': `export default ${JSON.stringify(bakery['schema.graphql'] + more)};`,
    });
    const root = scratchFolder({ ...bakery, ...schema('') });
    const builder = watching(root, { ...operations, schema: 'schema.mjs' });
    await builder.build();
    writeFiles(root, schema('scalar Money'));
    expect((await builder.build()).diagnostics).toMatchObject([
      { code: 'generates/outdated-module' },
    ]);
  });

  test('a file that a preset no longer gives is removed', async () => {
    const preset = {
      buildGeneratesSection: (options) =>
        options.documents.map(({ location }) => ({ ...options, filename: `${location}.txt` })),
    };
    const root = scratchFolder(bakery);
    const generates = { 'src/': { preset, plugins: [{ add: { content: 'beside' } }] } };
    const builder = watching(root, { ...operations, generates });
    await builder.build();
    expect(existsSync(join(root, 'src/cakes.graphql.txt'))).toBe(true);
    rmSync(join(root, 'src/cakes.graphql'));
    await builder.build();
    expect(Object.keys(projectFiles(root)).filter((path) => path.endsWith('.txt'))).toEqual([
      'src/names.ts.txt',
    ]);
  });
});

describe('hooks', () => {
  function recording() {
    const calls = [];
    const names = [
      'afterStart',
      'beforeAllFileWrite',
      'afterOneFileWrite',
      'afterAllFileWrite',
      'beforeDone',
      'onError',
    ];
    const hooks = names.map((name) => [
      name,
      (...values) => calls.push([name, ...values].join(' ')),
    ]);
    return { calls, config: { ...operations, hooks: Object.fromEntries(hooks) } };
  }

  test('run in order, and those around writing only when there is some', async () => {
    const { calls, config } = recording();
    const { root } = await generateProject(bakery, config);
    expect(calls.splice(0)).toEqual([
      'afterStart',
      'beforeAllFileWrite src/types.ts',
      'afterOneFileWrite src/types.ts',
      'afterAllFileWrite src/types.ts',
      'beforeDone',
    ]);
    await buildFolder(root, 'write', config);
    expect(calls.splice(0)).toEqual(['afterStart', 'beforeDone']);
    writeFiles(root, { 'src/cakes.graphql': '{' });
    await buildFolder(root, 'write', config);
    expect(calls).toEqual(['afterStart', expect.stringMatching(/^onError Syntax Error/)]);
  });

  test('do not run in a check, which still sees a real change', async () => {
    const { calls, config } = recording();
    const { root } = await generateProject(bakery, config);
    writeFiles(root, { 'src/cakes.graphql': 'query GetCakes { cakes { id } }' });
    calls.length = 0;
    expect((await buildFolder(root, 'compare', config)).changes).toHaveLength(1);
    expect(calls).toEqual([]);
  });

  test('get a path with spaces and quotes as one word', async () => {
    const path = "it's $HOME; here.ts";
    const { root } = await generateProject(
      { ...bakery, 'note.cjs': "require('fs').writeFileSync('seen', process.argv[2]);" },
      {
        ...operations,
        generates: { [path]: ['typescript'] },
        hooks: { afterAllFileWrite: 'node note.cjs' },
      },
    );
    expect(projectFiles(root)['seen']).toBe(path);
  });

  test('that fail are an error, and run again next time', async () => {
    const config = { ...operations, hooks: { afterAllFileWrite: 'node fail.cjs' } };
    const { root, report } = await generateProject(
      { ...bakery, 'fail.cjs': "console.error('No formatter.'); process.exit(3);" },
      config,
    );
    expect(report).toMatch(
      /generates\/hook.*`afterAllFileWrite` failed: it ended with 3.\s+No formatter/,
    );
    expect((await buildFolder(root, 'write', config)).report).toBe(report);
  });
});
