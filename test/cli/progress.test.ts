import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/project.js';
import { cliPath } from '../support/tenon.js';

/** What a first run prints when its streams say that they are a terminal. */
function onTerminal(NO_COLOR) {
  const root = scratchFolder({
    'sql/note.sql': 'CREATE TABLE note (id INTEGER PRIMARY KEY);',
    'terminal.cjs':
      'process.stderr.isTTY = true; process.stderr.write = (...all) => process.stdout.write(...all);',
  });
  const env = { ...process.env, TERM: 'xterm', NO_COLOR };
  const words = ['--require', './terminal.cjs', cliPath, 'generate'];
  return execFileSync(process.execPath, words, { cwd: root, env, encoding: 'utf8' });
}

test('a terminal is shown the running stage, which is cleared before the result', () => {
  const printed = onTerminal('');
  expect(printed).toContain('Working on sql…');
  expect(printed).toContain('\r\u001B[KTenon: wrote');
});

test('with NO_COLOR it gets the result alone', () => {
  expect(onTerminal('1')).toMatch(/^Tenon: wrote .*\n$/);
});
