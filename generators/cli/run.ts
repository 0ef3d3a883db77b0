import { setFlagsFromString } from 'node:v8';
import { runCheck } from './check.js';
import { runGenerate } from './generate.js';
import { plainBuild } from './plain-build.js';

/** Runs any command line. `manifest` is Tenon's own package.json. */
export async function run(words: readonly string[], manifest: URL): Promise<void> {
  // Node 20 would spend as long optimising a build's code as running it, for no gain in speed.
  if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=400000');
  const plain = plainBuild(words);
  if (plain !== undefined) return plain.command === 'check' ? runCheck(plain) : runGenerate(plain);
  const { runCommand } = await import('./commands.js');
  await runCommand(words, manifest);
}
