import { existsSync, statSync } from 'node:fs';

/** `generate` or `check`, with no flag but the config's. */
export interface PlainBuild {
  readonly command: 'generate' | 'check';
  readonly config?: string;
}

/** Reads the usual command lines, since loading the parser takes longer than a build with nothing to do. */
export function plainBuild(words: readonly string[]): PlainBuild | undefined {
  const [command, flag, config, ...rest] = words;
  if (command !== 'generate' && command !== 'check') return undefined;
  if (flag === undefined) return { command };
  if ((flag !== '-c' && flag !== '--config') || config === undefined) return undefined;
  const isPlain = rest.length === 0 && existsSync(config) && statSync(config).isFile();
  return isPlain ? { command, config } : undefined;
}
