import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { driverConformance } from 'tenon-codegen/conformance';
import { expect, test } from 'vitest';
import { node24 } from '../../scripts/node-24.js';
import { scratchFolder } from '../support/project.js';
import { bundle } from './bundle.js';

// Outside the repository, better-sqlite3 cannot be found.
const folder = scratchFolder({}, tmpdir());
const run = (node: string, script: string) =>
  execFileSync(node, ['--no-warnings', script], { cwd: folder, encoding: 'utf8' });

test('on Node 24, openSqlite uses node:sqlite and passes the conformance suite', () => {
  const script = `
    import { driverConformance } from 'tenon-codegen/conformance';
    import { openSqlite } from 'tenon-codegen/node';
    const outcomes = {};
    for (const { name, run } of driverConformance) {
      outcomes[name] = await run({ open: (file) => openSqlite(file + '.db') }).catch(String);
    }
    console.log(JSON.stringify(outcomes));
  `;
  expect(JSON.parse(run(node24(), bundle(folder, 'conformance', script)))).toEqual(
    Object.fromEntries(driverConformance.map(({ name }) => [name, 'passed'])),
  );
}, 300_000);

test('with no engine, openSqlite says what to install', () => {
  const script = `
    import { openSqlite } from 'tenon-codegen/node';
    const builtIn = process.getBuiltinModule;
    process.getBuiltinModule = (name) => (name === 'node:sqlite' ? undefined : builtIn(name));
    await openSqlite(':memory:').catch((error) => console.log(error.message));
  `;
  expect(run(process.execPath, bundle(folder, 'missing', script))).toMatch(
    /no usable node:sqlite.*Run `npm install better-sqlite3@12`, or use a newer Node/,
  );
});
