import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { readFiles, scratchFolder } from '../support/project.js';
import { tenon } from '../support/tenon.js';

const needing = (name) => ({ 'package.json': JSON.stringify({ dependencies: { [name]: '*' } }) });
const nodeDriver = process.getBuiltinModule('node:sqlite') ? '' : ' better-sqlite3@12';
const install = 'npm install tenon-codegen';

test.each([
  [
    'Expo',
    needing('expo'),
    'open-app.ts',
    'expo',
    [install, 'npx expo install expo-sqlite expo-network', 'npm run generate'],
  ],
  ['Next.js', needing('next'), 'open-app.ts', 'browser', [install, 'npm run generate']],
  ['Vite', needing('vite'), 'open-app.ts', 'browser', [install, 'npm run generate']],
  [
    'Nest',
    { ...needing('@nestjs/core'), 'src/main.ts': '' },
    'src/open-app.ts',
    'node',
    [install + nodeDriver, 'npm run generate'],
  ],
  [
    'Deno',
    { 'deno.json': '{}' },
    'open-app.ts',
    'node',
    ['deno add npm:tenon-codegen', 'deno run -A npm:tenon-codegen generate'],
  ],
])(
  'in a project of %s, init uses its driver and asks for its packages',
  (_name, files, path, driver, steps) => {
    const root = scratchFolder(files, tmpdir());
    expect(tenon(root, 'init').stdout.split('Next:\n')[1].trim().split(/\n */)).toEqual(steps);
    const written = readFiles(root);
    expect(written[path]).toContain(`'tenon-codegen/${driver}'`);
    expect(written).not.toHaveProperty(['demo.ts']);
    expect('package.json' in written).toBe('package.json' in files);
  },
);

test("a Nest project's sources all stay in src, so that dist/main.js stays where it is", () => {
  const root = scratchFolder({ ...needing('@nestjs/core'), 'src/main.ts': '' }, tmpdir());
  expect([tenon(root, 'init').status, tenon(root, 'generate').status]).toEqual([0, 0]);
  const sources = Object.keys(readFiles(root)).filter((path) => path.endsWith('.ts'));
  expect(sources).toContain('src/generated/index.ts');
  expect(sources.filter((path) => !path.startsWith('src/'))).toEqual([]);
});

test('a project that has Vite only for its tests gets the demo for Node', () => {
  const manifest = JSON.stringify({ devDependencies: { vite: '*', vitest: '*' } });
  const root = scratchFolder({ 'package.json': manifest });
  expect(tenon(root, 'init').stdout).toContain('Wrote demo.ts');
});
