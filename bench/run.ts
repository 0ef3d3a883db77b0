// npm run bench -- [SUITE | PROJECT_FOLDER]…
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';

const mainOf = (suite: string): string => join(import.meta.dirname, suite, 'main.ts');
const suites = readdirSync(import.meta.dirname).filter((name) => existsSync(mainOf(name)));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : suites;

// Without tsconfig.json's paths, `tenon-codegen` is the built package, as in an app.
const env = {
  ...process.env,
  TSX_TSCONFIG_PATH: join(import.meta.dirname, '../tsconfig.base.json'),
};

console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0]?.model}`);
for (const name of wanted) {
  const folder = resolve(process.env['INIT_CWD'] ?? '.', name);
  if (!suites.includes(name) && !existsSync(folder)) {
    console.error(`${name} is neither a folder nor one of ${suites.join(', ')}.`);
    process.exit(2);
  }
  console.log(`\n## ${name}\n`);
  const words = suites.includes(name) ? [mainOf(name)] : [mainOf('generate'), folder];
  const flags = ['--expose-gc', '--import', 'tsx'];
  const { status } = spawnSync(process.execPath, [...flags, ...words], { stdio: 'inherit', env });
  if (status !== 0) process.exitCode = 1;
}
