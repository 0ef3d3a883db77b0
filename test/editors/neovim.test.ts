import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { repository, scratchFolder, writeFiles } from '../support/project.js';
import { cliPath } from '../support/tenon.js';

test("Neovim, set up as the guide says, shows errors and uses the server's answers", () => {
  const guide = readFileSync(join(repository, 'docs/guides/editors.md'), 'utf8');
  const [recent, older] = [...guide.matchAll(/^```lua\n([^]*?)^```/gm)].map(([, code]) => code);
  const home = scratchFolder({}, tmpdir());
  const root = join(home, 'my café');
  writeFiles(root, {
    'package.json': '{}',
    'init.lua': `if vim.fn.has('nvim-0.11') == 1 then\n${recent}else\n${older}end`,
    'codegen.ts':
      "console.log('noise');\nexport default { apis: { api: { graphql: 'api.graphql', documents: 'src/*.{gql,vue}' } } };",
    'api.graphql': 'type Query { name: String }',
    'src/b.gql': 'query B { name }',
    'sql/tables.sql':
      'CREATE TABLE book (title TEXT NOT NULL, author_id INTEGER);\nCREATE TABLE author (id INTEGER PRIMARY KEY, name TEXT NOT NULL);',
    'sql/book.sql':
      "-- name: all\r\nSELECT '😀é' AS face, titel, a.name\r\nFROM book\r\nLEFT JOIN author a ON a.id = author_id;\r\n",
  });
  mkdirSync(join(root, 'node_modules/.bin'), { recursive: true });
  symlinkSync(repository, join(root, 'node_modules/tenon-codegen'));
  symlinkSync(cliPath, join(root, 'node_modules/.bin/tenon'));

  const script = join(import.meta.dirname, 'session.lua');
  execFileSync('nvim', ['--headless', '-n', '-i', 'NONE', '-u', 'init.lua', '-S', script], {
    cwd: root,
    env: { ...process.env, XDG_CACHE_HOME: home, XDG_STATE_HOME: home, XDG_DATA_HOME: home },
    stdio: 'pipe',
    timeout: 200_000,
  });
  expect(JSON.parse(readFileSync(join(root, 'result.json'), 'utf8'))).toEqual({
    typo: ['titel'],
    fixed: "SELECT '😀é' AS face, title, a.name",
    hover: expect.stringMatching(/name: string \| null[^]*from the LEFT JOIN on line 4/),
    outline: ['all'],
    definition: ['sql/tables.sql', 1],
    completion: ['id', 'name'],
    unsaved: ['nmae'],
  });
});
