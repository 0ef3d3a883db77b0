import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { buildFolder, readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { shop } from '../support/shop.js';
import { tenon } from '../support/tenon.js';

let committed;
beforeAll(async () => {
  const root = scratchFolder({ ...shop, 'sql/extra.sql': 'ids:\nSELECT id FROM cake;' });
  await buildFolder(root);
  rmSync(join(root, 'node_modules'), { recursive: true });
  committed = readFiles(root);
});

const stale = () => ({ 'sql/cake.sql': shop['sql/cake.sql'].replace('selectAll', 'everyCake') });

test('current output passes, and nothing is written, not even the cache', () => {
  const root = scratchFolder(committed);
  expect(tenon(root, 'check')).toMatchObject({ status: 0, stderr: '' });
  expect(readFiles(root)).toEqual(committed);
});

test('stale output fails with a diff, and stays as it is', () => {
  const root = scratchFolder({ ...committed, ...stale() });
  const { status, stdout, stderr } = tenon(root, 'check');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^-.*selectAll[^]*^\+.*everyCake/m);
  expect(stderr).toContain('Run `tenon generate`');
  expect(readFiles(root)).toEqual({ ...committed, ...stale() });
});

test('--format json tells edited, missing and obsolete files apart', () => {
  const root = scratchFolder(committed);
  writeFiles(root, {
    'generated/index.ts': committed['generated/index.ts'].replace('\n', '\n// mine\n'),
  });
  for (const path of ['generated/apis/shop/index.ts', 'sql/extra.sql']) rmSync(join(root, path));
  const { status, stdout } = tenon(root, 'check', '--format', 'json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ ok: false, diagnostics: [], written: [] });
  expect(JSON.parse(stdout).drift).toEqual(
    expect.arrayContaining([
      {
        path: 'generated/index.ts',
        status: 'changed',
        line: 2,
        diff: expect.stringContaining('-// mine'),
      },
      expect.objectContaining({ path: 'generated/apis/shop/index.ts', status: 'missing' }),
      expect.objectContaining({ path: expect.stringContaining('extra'), status: 'obsolete' }),
    ]),
  );
});

test('--format github annotates drift and errors, one line each', () => {
  const drifted = tenon(scratchFolder({ ...committed, ...stale() }), 'check', '--format=github');
  expect(drifted.stdout).toMatch(/^(::error file=[^,]+,line=\d+,title=tenon check::.*\n)+$/);
  const root = scratchFolder({ ...committed, 'sql/a,b.sql': 'x:\nSELECT nam FROM cake;' });
  const { status, stdout } = tenon(root, 'generate', '--format=github');
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^::error file=.*sql\/a%2Cb.sql,line=2,col=8,title=sql\/.*%0ADid you mean/,
  );
});

test.each([
  ['statement', 'sql/cake.sql', 'FROM cake;', 'FROM cake ORDER BY name;'],
  ['operation', 'queries/ids.graphql', 'id', 'id name'],
])(
  'changing one %s changes only a few lines of one or two files',
  async (_name, path, from, to) => {
    const inputs = { ...shop, 'queries/ids.graphql': 'query GetIds { cakes { id } }' };
    const root = scratchFolder(inputs);
    await buildFolder(root);
    writeFiles(root, { [path]: inputs[path].replace(from, to) });
    const { drift } = JSON.parse(tenon(root, 'check', '--format=json').stdout);
    expect([1, 2]).toContain(drift.length);
    expect(drift.flatMap(({ diff }) => diff.match(/^[-+](?![-+]{2})/gm)).length).toBeLessThan(25);
  },
);
