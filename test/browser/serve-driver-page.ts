import { build } from 'esbuild';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { preview } from 'vite';
import { repository, scratchFolder } from '../support/project.js';

/** Serves the driver, built from its source, as static files with no COOP or COEP header. */
export async function serveDriverPage() {
  const root = scratchFolder({
    'dist/index.html': '<script type="module" src="main.js"></script>',
  });
  await build({
    absWorkingDir: repository,
    entryPoints: {
      main: 'test/browser/driver-page/main.ts',
      'worker/tenon-sqlite': 'runtime/drivers/browser/worker/tenon-sqlite.ts',
      'worker/own': 'test/browser/driver-page/own-worker.ts',
      'worker/no-storage': 'test/browser/driver-page/no-storage-worker.ts',
    },
    tsconfig: 'tsconfig.json',
    bundle: true,
    format: 'esm',
    outdir: join(root, 'dist'),
  });
  const wasm = join(repository, 'node_modules/@sqlite.org/sqlite-wasm/dist/sqlite3.wasm');
  copyFileSync(wasm, join(root, 'dist/worker/sqlite3.wasm'));
  return preview({ root, appType: 'mpa', preview: { host: '127.0.0.1', port: 0 } });
}
