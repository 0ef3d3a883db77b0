import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { repository } from '../support/project.js';

/** The minified bytes that each file of `runtime/app` adds to an app's bundle. */
async function appRuntimeIn(name: string) {
  const { metafile } = await build({
    absWorkingDir: repository,
    entryPoints: [join(repository, 'test/cases/app', name, 'expected/app.ts')],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const { inputs } = Object.values(metafile.outputs)[0];
  return Object.entries(inputs).filter(
    ([path, { bytesInOutput }]) => path.includes('runtime/app/') && bytesInOutput > 0,
  );
}

test('an app with SQL alone carries under 10 kB of the offline layer', async () => {
  const bytes = (await appRuntimeIn('sql-only')).reduce(
    (sum, [, file]) => sum + file.bytesInOutput,
    0,
  );
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(10_000);
});

test('only an app with an offline write carries the outbox', async () => {
  const outboxIn = async (name) =>
    (await appRuntimeIn(name)).filter(([path]) => path.includes('/outbox/'));
  expect(await outboxIn('no-sql')).toEqual([]);
  expect(await outboxIn('bakery-graphql')).not.toEqual([]);
});
