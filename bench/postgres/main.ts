import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { compareReads } from './compare-reads.js';

const url = process.env['TENON_TEST_POSTGRES_URL'];
if (url) {
  await compareReads(url);
} else if (existsSync('/usr/lib/postgresql')) {
  const withPostgres = join(import.meta.dirname, '../../.ci/with-postgres');
  const again = [process.execPath, ...process.execArgv, import.meta.filename];
  process.exitCode = spawnSync(withPostgres, again, { stdio: 'inherit' }).status ?? 1;
} else {
  console.log(
    'Skipped: this needs a PostgreSQL server. Set TENON_TEST_POSTGRES_URL, or run `.ci/with-postgres npm run bench -- postgres`, which installs one.',
  );
}
