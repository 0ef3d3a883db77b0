import { describe, expect, test, vi } from 'vitest';
import { addScripts } from '../../generators/draft/edit/add-scripts.js';
import { compileErrors } from '../support/compile.js';
import { buildFolder, readFiles, scratchFolder } from '../support/project.js';
import { tenon } from '../support/tenon.js';
import { initFolder } from './init-folder.js';

const table = { 'sql/cake.sql': 'CREATE TABLE cake (id TEXT);' };

test('the starter generates, compiles and runs', async () => {
  const root = scratchFolder();
  const { status, stdout } = tenon(root, 'init');
  expect(status).toBe(0);
  expect(stdout).toContain('npm run start');
  expect(readFiles(root)['package.json']).toMatchSnapshot();
  const project = await buildFolder(root);
  expect(project.report).toBe('');
  expect(compileErrors([root])).toBe('');

  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  await project.load('demo.ts');
  await vi.waitFor(() => expect(log).toHaveBeenCalledTimes(3), 10_000);
  expect(log.mock.calls[1]).toEqual(['Offline, from SQLite: 2 notes']);
  expect(log.mock.calls[2][1]).toMatchObject([{ id: '2', done: false }]);
  log.mockRestore();

  const before = readFiles(root);
  expect(tenon(root, 'init').stdout).toContain('Kept codegen.ts');
  expect(readFiles(root)).toEqual(before);
});

test('--config names the file, and the scripts pass it on', () => {
  const root = scratchFolder({ ...table, 'codegen.ts': 'export default {};' });
  expect(tenon(root, 'init', '--config', 'tenon.config.ts').status).toBe(0);
  const files = readFiles(root);
  expect(files['codegen.ts']).toBe('export default {};');
  expect(files['tenon.config.ts']).toContain("files: 'sql/**/*.sql'");
  expect(files['package.json']).toContain('"tenon check --config tenon.config.ts"');
});

test.each([
  ['init/in-the-way', { 'demo.ts': '// Mine.' }],
  ['init/bad-package', { ...table, 'package.json': '{ "name": }' }],
  ['input/encoding', { ...table, 'package.json': Buffer.from('{}', 'utf16le').toString() }],
  ['init/nothing-usable', { 'queries/cakes.graphql': 'query Cakes { cakes { id } }' }],
])('%s writes nothing', async (code, files) => {
  const { root, diagnostics } = await initFolder(files);
  expect(diagnostics.at(-1)).toMatchObject({ severity: 'error', code });
  expect(readFiles(root)).toEqual(files);
});

test('the starter does not make modules of a folder that has code', async () => {
  const { root } = await initFolder({ 'package.json': '{}', 'index.js': 'module.exports = 1;' });
  expect(JSON.parse(readFiles(root)['package.json'])).not.toHaveProperty('type');
});

describe('package.json', () => {
  const wanted = { generate: 'tenon generate' };

  test.each([
    [
      'tabs, CRLF and a byte-order mark',
      '\uFEFF{\r\n\t"files": ["a",  "b"],\r\n\t"scripts": {\r\n\t\t"a": "b"\r\n\t}\r\n}',
      '\uFEFF{\r\n\t"files": ["a",  "b"],\r\n\t"scripts": {\r\n\t\t"a": "b",\r\n\t\t"generate": "tenon generate"\r\n\t}\r\n}',
    ],
    [
      'no scripts',
      '{\n    "name": "a"\n}\n',
      '{\n    "name": "a",\n    "scripts": {\n        "generate": "tenon generate"\n    }\n}\n',
    ],
    ['one line', '{"type":"module"}', '{"type":"module","scripts":{"generate":"tenon generate"}}'],
    [
      'the name taken',
      '{ "scripts": { "generate": "prisma generate" } }',
      '{ "scripts": { "generate": "prisma generate", "tenon:generate": "tenon generate" } }',
    ],
    [
      'the command there',
      '{"scripts":{"gen":"tenon generate"}}',
      '{"scripts":{"gen":"tenon generate"}}',
    ],
  ])('with %s', (_, before, after) => {
    expect(addScripts(before, wanted).text).toBe(after);
  });
});
