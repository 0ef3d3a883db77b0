import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { repository, scratchFolder, writeFiles } from '../support/project.js';
import { cliPath } from '../support/tenon.js';
import { pageAt } from './pages.js';

// The page is followed from top to bottom.
// - A block that starts with a comment such as `// app.ts` is written to that path.
// - In a `console` block, each `$` line is run, and must print the lines below it.
// - The `sh` block installs packages, which needs a network. Links to this checkout stand in for it.
const PAGE_PORT = '4010';
const START_SERVER = 'node server.js';

function stepsOf(text) {
  return [...text.matchAll(/^```(\w+)\n([^]*?)^```/gm)].flatMap(([, language, block]) => {
    if (language === 'sh') return [];
    if (block === '^C\n') return [{ stopsServer: true }];
    if (language === 'console') {
      return block
        .split(/^\$ /m)
        .slice(1)
        .map((part) => /^(?<command>.*)\n(?<output>[^]*)/.exec(part).groups);
    }
    const path = /^(?:\/\/|--|#) (\S+)\n/.exec(block)?.[1];
    if (path === undefined) throw new Error(`This block names no file:\n${block}`);
    return [{ files: { [path]: block } }];
  });
}

function installedFolder() {
  const root = scratchFolder({ 'package.json': '{ "name": "notes", "type": "module" }' });
  mkdirSync(join(root, 'node_modules/.bin'), { recursive: true });
  symlinkSync(repository, join(root, 'node_modules/tenon-codegen'));
  symlinkSync(cliPath, join(root, 'node_modules/.bin/tenon'));
  // Without a tsconfig.json here, tsx would take the repository's, and run the source.
  writeFiles(root, { 'tsconfig.json': '{}' });
  return root;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return String(port);
}

const withoutTimes = (text) => text.replace(/\([\d.]+ m?s\)/g, '(time)');

test("the tutorial's steps print what it shows", async () => {
  const steps = stepsOf(pageAt('docs/tutorial.md').replaceAll(PAGE_PORT, await freePort()));
  expect(steps.at(-1).output).toContain('Call the baker (id 3)');
  const cwd = installedFolder();
  // A missing command must fail, where npx would download a package of that name.
  const env = {
    ...process.env,
    NO_COLOR: '1',
    npm_config_offline: 'true',
    npm_config_yes: 'false',
  };
  let server;
  onTestFinished(() => server?.kill());

  for (const { files, stopsServer, command, output } of steps) {
    if (files) writeFiles(cwd, files);
    else if (stopsServer) {
      server.kill('SIGINT');
      await once(server, 'exit');
    } else if (command === START_SERVER) {
      server = spawn(process.execPath, ['server.js'], {
        cwd,
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      expect(String(await once(server.stdout, 'data'))).toBe(output);
    } else {
      const printed = execSync(command, { cwd, env, encoding: 'utf8', timeout: 60_000 });
      expect(withoutTimes(printed), command).toBe(withoutTimes(output));
    }
  }

  const scripts = steps.flatMap(({ files = {} }) => Object.keys(files));
  const typed = scripts.filter((path) => path.endsWith('.ts')).map((path) => join(cwd, path));
  expect(compileErrors(typed)).toBe('');
});
