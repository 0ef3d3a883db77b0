import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { scratchFolder } from '../support/project.js';
import { cliPath } from '../support/tenon.js';

export const times = (count, item) => Array.from({ length: count }, (_, index) => item(index));
export const nested = (count, open, inner, close) =>
  open.repeat(count) + inner + close.repeat(count);

/** Generates in a process with a small heap, which is killed if it takes too long. */
export function generateCapped(files, config = {}, seconds = 60) {
  const root = scratchFolder({
    'codegen.ts': `export default ${JSON.stringify(config)};`,
    ...files,
  });
  return generateCappedIn(root, seconds);
}

export async function generateCappedIn(root, seconds = 60, nodeFlags = []) {
  const words = ['--max-old-space-size=400', ...nodeFlags, cliPath, 'generate'];
  const child = spawn(process.execPath, words, {
    cwd: root,
    timeout: seconds * 1000,
    killSignal: 'SIGKILL',
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const [status, signal] = await once(child, 'close');
  return { root, status: status ?? signal, output };
}
