import { spawn } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { startServer } from './server/start-server';

/** Starts the API, and Expo's server beside it. Arguments go to `expo start`. */
async function main(): Promise<void> {
  mkdirSync('node_modules/.cache', { recursive: true });
  await startServer(5185, 'node_modules/.cache/library.json');
  const words = ['start', '--web', '--localhost', '--port', '5184', ...process.argv.slice(2)];
  const expo = spawn(process.execPath, [require.resolve('expo/bin/cli'), ...words], {
    stdio: 'inherit',
  });
  expo.on('exit', (code) => process.exit(code));
  process.on('SIGTERM', () => expo.kill());
}

void main();
