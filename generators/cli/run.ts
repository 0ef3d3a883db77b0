import { runCheck } from './check.js';
import { runGenerate } from './generate.js';
import { plainBuild } from './plain-build.js';

/** Runs any command line. `manifest` is Tenon's own package.json. */
export async function run(words: readonly string[], manifest: URL): Promise<void> {
  const plain = plainBuild(words);
  if (plain !== undefined) return plain.command === 'check' ? runCheck(plain) : runGenerate(plain);
  const { runCommand } = await import('./commands.js');
  await runCommand(words, manifest);
}
