import { expect, test } from 'vitest';
import { generateProject } from '../support/project.js';
import { shop } from '../support/shop.js';

const sql = { 'sql/cake.sql': shop['sql/cake.sql'] };
const reportOf = async (config, others = {}) =>
  (await generateProject({ ...sql, 'codegen.ts': config, ...others })).report;

test('with no config file, the default folders give the clients and the database', async () => {
  const files = Object.fromEntries(Object.entries(shop).filter(([path]) => path !== 'codegen.ts'));
  const generated = await (await generateProject(files)).load();
  expect(Object.keys(generated)).toEqual(
    expect.arrayContaining(['createShopClient', 'openDatabase']),
  );
});

test('an empty folder is an error', async () => {
  expect((await generateProject({})).diagnostics).toMatchObject([
    { code: 'config/nothing-to-generate' },
  ]);
});

test('a config may import modules, JSON and packages, await, and know where it is', async () => {
  const { report, files } = await generateProject({
    ...sql,
    'codegen.ts': `
      import { camelCase } from './tools/names.js';
      import settings from './settings.json' with { type: 'json' };
      import { Kind } from 'graphql';
      export default { output: [await camelCase, settings.folder, Kind.NAME].join('/') };`,
    'tools/names.ts': `
      import { basename } from 'node:path';
      export const camelCase: Promise<string> = Promise.resolve(basename(import.meta.dirname));`,
    'settings.json': '{ "folder": "out" }',
  });
  expect(report).toBe('');
  expect(Object.keys(files)).toContain('tools/out/Name/index.ts');
});

test('a CommonJS config loads', async () => {
  const config = "module.exports = { output: require('node:path').join('a', 'b') };";
  const { files } = await generateProject({ ...sql, 'codegen.cjs': config });
  expect(Object.keys(files)).toContain('a/b/index.ts');
});

test.each([
  ['.ts', "'./database/index.ts'"],
  ['', "'./database/index'"],
])('importExtension %j', async (importExtension, specifier) => {
  const { files } = await generateProject(sql, { importExtension });
  expect(files['generated/index.ts']).toContain(specifier);
});

test('a syntax error is placed', async () => {
  expect(await reportOf("export default { output: 'é' sql: {} };")).toMatchInlineSnapshot(`
    "error[config/syntax]: The config does not compile: Expected "}" but found "sql".
     --> codegen.ts:1:30
    1 | export default { output: 'é' sql: {} };
      |                              ^^^
    "
  `);
});

test('an error thrown in an imported module is placed there', async () => {
  const env =
    'export function need(name: string): string {\n  throw new Error(`${name} is not set`);\n}';
  const config = "import { need } from './env.js';\nexport default { output: need('OUT') };";
  expect(await reportOf(config, { 'env.ts': env })).toMatchInlineSnapshot(`
    "error[config/threw]: The config failed while loading: OUT is not set.
     --> env.ts:2:9
    2 |   throw new Error(\`\${name} is not set\`);
      |         ^^^
    "
  `);
});

test.each([
  ['export const config = {};', 'config/no-export'],
  ['export default 3;', 'config/invalid-value'],
  ["import 'not-installed';\nexport default {};", 'config/syntax'],
  ["export default { sql: { types: { Money: './gone.ts#money' } } };", 'config/missing-module'],
  ["export default { apis: { '../up': { graphql: 'a' } } };", 'config/invalid-value'],
  ['export default { models: { Cake: {} } };', 'config/missing-key'],
])('%s gives %s', async (config, code) => {
  expect(await reportOf(config)).toContain(`error[${code}]`);
});

test('a credential on an invalid line is hidden', async () => {
  const line =
    "{ Authorization: 'Bearer s3cret', url: 'https://me:s3cret@localhost/?api_key=s3cret' }";
  const report = await reportOf(`export default { headers: ${line} };`);
  expect(report).toContain('config/unknown-key');
  expect(report).not.toContain('s3c');
});

test('an error in a config that was passed as a value names its keys', async () => {
  const { diagnostics } = await generateProject(sql, { sql: { foreignKeys: 'no' } });
  expect(diagnostics).toMatchObject([{ at: { path: '<config.sql.foreignKeys>' } }]);
});

test.each([
  ['a type', "const output: string = 'out';\nexport default { output };"],
  ['a type argument', "const id = (x) => x, T = 0;\nexport default { output: id<T>('out') };"],
  ['a re-export', "export { default } from './other.js';"],
])('a config that looks like JavaScript but has %s loads', async (_name, config) => {
  const other = "export default { output: 'out' };";
  const { files } = await generateProject({ ...sql, 'codegen.ts': config, 'other.ts': other });
  expect(Object.keys(files)).toContain('out/index.ts');
});
