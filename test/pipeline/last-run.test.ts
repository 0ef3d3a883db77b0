import { spawnSync } from 'node:child_process';
import {
  cpSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { cliPath, tenon } from '../support/tenon.js';

const PROJECT = {
  'package.json': '{}',
  'codegen.ts': `import { futureProof } from './options.js';
    export default {
      output: process.env.OUT ?? 'src/generated',
      apis: { api: { graphql: 'api-schema/api.graphql', documents: 'queries/**/*.graphql', futureProof } },
    };`,
  'options.ts': 'export const futureProof = false;',
  'node_modules/api-schema/api.graphql': 'type Query { a: Int, b: Int @deprecated }',
  'queries/a.graphql': 'query A { a b }',
  'queries/deep/notes.txt': '',
  'elsewhere/notes.txt': '',
};

/** The command's entry without the toolkit. It succeeds only where it finds that nothing has changed. */
function entryAlone(edit = (code: string) => code) {
  const folder = scratchFolder({ 'cli.mjs': edit(readFileSync(cliPath, 'utf8')) });
  return (cwd: string, ...words: string[]) =>
    spawnSync(process.execPath, [join(folder, 'cli.mjs'), ...words], { cwd, encoding: 'utf8' });
}

const withoutTime = (text: string) => text.replace(/\(.*s\)/, '');

describe('a run with nothing to do', () => {
  const entry = entryAlone();
  const root = scratchFolder(PROJECT);
  const at = (path: string) => join(root, path);
  const write = (files) => () => writeFiles(root, files);
  symlinkSync(at('elsewhere'), at('queries/linked'), 'junction');
  tenon(root, 'generate');
  const full = tenon(root, 'generate', '--format', 'text');
  const saved = scratchFolder();
  cpSync(root, saved, { recursive: true, verbatimSymlinks: true });

  test.each(['generate', 'check'])(
    'prints what a full `%s` does, without the toolkit',
    (command) => {
      const { status, stdout, stderr } = entry(root, command);
      expect(full.stderr).toContain('graphql/deprecated');
      expect([status, withoutTime(stdout), stderr]).toEqual([
        0,
        withoutTime(full.stdout),
        full.stderr,
      ]);
    },
  );

  test.each([
    [
      'an edit that keeps the size and the time',
      () => {
        const { atime, mtime } = statSync(at('queries/a.graphql'));
        writeFiles(root, { 'queries/a.graphql': 'query B { a b }' });
        utimesSync(at('queries/a.graphql'), atime, mtime);
      },
    ],
    ['a new document', write({ 'queries/deep/c.graphql': 'query C { a }' })],
    ['a new document behind a link', write({ 'elsewhere/c.graphql': 'query C { a }' })],
    ['a first SQL file', write({ 'sql/a.sql': 'CREATE TABLE a (id INTEGER);' })],
    ['a deletion', () => rmSync(at('queries/a.graphql'))],
    ['a rename', () => renameSync(at('queries/a.graphql'), at('queries/b.graphql'))],
    ['the schema', write({ 'node_modules/api-schema/api.graphql': 'type Query { a: ID, b: ID }' })],
    ["a folder that hides the schema's package", write({ 'api-schema/api.graphql': '' })],
    ['the config', write({ 'codegen.ts': 'export default {};' })],
    ["the config's import", write({ 'options.ts': 'export const futureProof = true;' })],
    ['the environment', () => vi.stubEnv('OUT', 'other')],
    ['a new tsconfig', write({ 'src/tsconfig.json': '{}' })],
    ['edited output', write({ 'src/generated/index.ts': '' })],
    ['deleted output', () => rmSync(at('src/generated/apis/api/client.ts'))],
    ['an edited manifest', write({ 'src/generated/.tenon-files': '' })],
    ["a killed run's file", write({ 'src/generated/apis/api/.tenon-99999999-a.tmp': '' })],
    [
      'a damaged cache',
      () => {
        for (const [name, text] of Object.entries(readFiles(at('node_modules/.cache/tenon'))))
          writeFiles(at('node_modules/.cache/tenon'), { [name]: text.replace('up to', 'out of') });
      },
    ],
  ])('is not assumed after %s', (_, change) => {
    onTestFinished(() => {
      vi.unstubAllEnvs();
      rmSync(root, { recursive: true });
      cpSync(saved, root, { recursive: true, verbatimSymlinks: true });
    });
    expect(entry(root, 'generate').status).toBe(0);
    change();
    expect(entry(root, 'generate').stderr).toContain('run.js');
  });

  test('is not assumed by another version of Tenon', () => {
    const id = readFileSync(join(cliPath, '../build-id.txt'), 'utf8');
    expect(entryAlone((code) => code.replaceAll(id, 'other'))(root, 'generate').status).toBe(1);
  });

  test('is found straight after a run that wrote, and with `--config`', () => {
    const other = scratchFolder(PROJECT);
    for (const name of ['A', 'B']) {
      writeFiles(other, { 'queries/a.graphql': `query ${name} { a }` });
      expect(tenon(root, 'generate', '-c', join(other, 'codegen.ts')).stdout).toContain('wrote');
    }
    expect(entry(other, 'check', '--config', 'codegen.ts').stdout).toContain('up to date');
  });
});

test('a config runs once, even where only its result shows that there is work to do', () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const root = scratchFolder({
    'codegen.ts': `console.log('ran'); export default { apis: { api: { graphql: 'api.graphql' } }, output: process.env.OUT };`,
    'api.graphql': 'type Query { a: Int }',
    'node_modules/.keep': '',
  });
  tenon(root, 'generate');
  tenon(root, 'generate');
  vi.stubEnv('OUT', 'other');
  expect(tenon(root, 'generate').stdout).toMatch(/^ran\nTenon: wrote/);
});
