import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import type { Schema } from '../../runtime/database/schema.js';
import { SCHEMA_PATH } from '../emit/database/emit-schema.js';
import { GENERATED_MARK } from '../emit/printer/generated-mark.js';

/**
 * The schema of the generated code as it was last committed, or else as it is on disk. The
 * commit comes first because a watch regenerates as soon as a table is edited.
 */
export async function readGeneratedSchema(
  root: string,
  output: string,
): Promise<Schema | undefined> {
  const path = posix.join(output, SCHEMA_PATH);
  const readers = [
    () =>
      execFileSync('git', ['show', `HEAD:./${path}`], {
        cwd: root,
        encoding: 'utf8',
        stdio: 'pipe',
        maxBuffer: Infinity,
      }),
    () => readFileSync(resolve(root, path), 'utf8'),
  ];
  for (const read of readers) {
    try {
      const text = read();
      if (text.startsWith(GENERATED_MARK)) return await evaluate(text);
    } catch {
      // There is no repository, no such commit or no output yet.
    }
  }
  return undefined;
}

async function evaluate(text: string): Promise<Schema> {
  const { transform } = await import('esbuild');
  const { code } = await transform(text, { loader: 'ts' });
  const url = `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`;
  return ((await import(url)) as { schema: Schema }).schema;
}
