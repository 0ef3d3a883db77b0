import { spawn } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder, writeFiles } from '../support/project.js';
import { cliPath, tenon } from '../support/tenon.js';
import { bakery, operations, projectFiles } from './bakery.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

test('a watch follows documents and outlives an error, and check sees drift', async () => {
  // The second output's glob also matches the first, which must not keep the watch going.
  const generates = { 'src/gql/': { preset: 'client' }, ...operations.generates };
  const config = `export default ${JSON.stringify({ ...operations, generates })};`;
  const root = scratchFolder({ ...bakery, 'codegen.ts': config });
  const child = spawn(process.execPath, [cliPath, 'generate', '--watch'], { cwd: root });
  onTestFinished(() => void child.kill('SIGKILL'));
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
  await eventually(() => expect(printed).toContain('Watching'));

  writeFiles(root, { 'src/new/ids.graphql': 'query Ids { cakes { idd } }' });
  await eventually(() => expect(printed).toContain('src/new/ids.graphql:1:21'));
  expect(projectFiles(root)['src/types.ts']).toContain('GetCakesQuery');

  writeFiles(root, { 'src/new/ids.graphql': 'query Ids { cakes { id } }' });
  await eventually(() => expect(printed).toMatch(/ids.graphql changed: wrote 3 of/));
  const settled = printed;
  await sleep(300);
  expect(printed).toBe(settled);
  child.kill('SIGKILL');

  expect(tenon(root, 'check').status).toBe(0);
  writeFiles(root, { 'src/types.ts': '// Edited.\n' });
  expect(tenon(root, 'check')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('-// Edited.'),
  });
});
