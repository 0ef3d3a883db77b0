import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { repository, scratchFolder } from '../support/project.js';
import { shop } from '../support/shop.js';
import { tenon } from '../support/tenon.js';

test('--version and --help succeed', () => {
  expect(tenon(repository, '--version')).toMatchObject({
    status: 0,
    stdout: `${manifest.version}\n`,
  });
  expect(tenon(repository, '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('tenon generate'),
  });
});

test.each([
  ['', 'Name a command'],
  ['generte', 'Did you mean generate?'],
  ['generate --wach', 'Unknown argument: wach'],
  ['generate --config', 'config'],
  ['generate --config gone.ts', 'There is no config file gone.ts'],
])('`tenon %s` is wrong usage', (words, message) => {
  const result = tenon(scratchFolder(), ...words.split(' ').filter(Boolean));
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test('--config makes paths start from that file', () => {
  const root = scratchFolder(shop);
  expect(tenon(repository, 'generate', '--config', join(root, 'codegen.ts'))).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(existsSync(join(root, 'generated/index.ts'))).toBe(true);
});

test('an error exits with 1, in plain text, with a path from the working folder and no stack', () => {
  const root = scratchFolder({ 'app/codegen.ts': 'export default { ouput: "out" };' });
  const { status, stderr } = tenon(root, 'generate', '-c', 'app/codegen.ts');
  expect(status).toBe(1);
  expect(stderr.replace(/\(.*s\)/, '(time)')).toMatchInlineSnapshot(`
    "error[config/unknown-key]: The config has no key \`ouput\`.
     --> app/codegen.ts:1:18
    1 | export default { ouput: "out" };
      |                  ^^^^^
      hint: Did you mean \`output\`?

    Tenon: 1 error; nothing was written (time)
    "
  `);
});

test('a config that awaits what never comes is an error', () => {
  const root = scratchFolder({ 'codegen.ts': 'await new Promise(() => {});\nexport default {};' });
  expect(tenon(root, 'generate')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/config\/threw.*awaits a promise that nothing can settle/),
  });
});

test('a command ends though the config leaves a timer running', () => {
  const root = scratchFolder({
    'sql/cake.sql': shop['sql/cake.sql'],
    'codegen.ts': 'setTimeout(() => process.exit(9), 60_000);\nexport default { sql: {} };',
  });
  expect(tenon(root, 'check')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('generated/index.ts is missing'),
  });
});
