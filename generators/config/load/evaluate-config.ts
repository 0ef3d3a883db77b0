import { SourceMap } from 'node:module';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { hideSecrets } from '../../diagnostics/hide-secrets.js';
import type { Place } from '../../ir/source.js';
import type { ConfigBundle } from './bundle-config.js';
import type { Report } from '../parse-part.js';

let evaluations = 0;

/**
 * Runs the config. The result is never cached, since a config may read the environment or files.
 */
export async function evaluateConfig(
  bundle: ConfigBundle,
  report: Report,
): Promise<{ readonly value: unknown } | undefined> {
  // Node evaluates a URL only once, so the code is made different each time.
  const code = `${bundle.code}\n// ${evaluations++}`;
  try {
    const url = `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`;
    const value: unknown = await unlessStranded(
      import(url).then((module: { default?: unknown }) => module.default),
    );
    if (value !== undefined) return { value };
    const hint = 'End it with `export default defineConfig({ … })`.';
    report(errorAt('config/no-export', 'The config has no default export.', { config: [] }, hint));
  } catch (error) {
    const cause = (error instanceof Error ? error.message : String(error))
      .replace(/data:text\/javascript;base64,[\w+/=]+/g, 'the config')
      .replace(/\.?(\n[^]*)?$/, '');
    const message = `The config failed while loading: ${hideSecrets(cause)}.`;
    report(errorAt('config/threw', message, thrownAt(error, bundle)));
  }
  return undefined;
}

/**
 * Rejects if the config awaits something that never settles. Node would otherwise exit silently.
 */
function unlessStranded(loading: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Error('it awaits a promise that nothing can settle'));
    process.once('beforeExit', giveUp);
    void loading.then(resolve, reject).finally(() => process.off('beforeExit', giveUp));
  });
}

function thrownAt(error: unknown, { sourceMap }: ConfigBundle): Place {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const [, line, column] = /;base64,[\w+/=]+:(\d+):(\d+)/.exec(stack) ?? [];
  if (line === undefined || sourceMap === undefined) return { config: [] };
  const entry = new SourceMap(JSON.parse(sourceMap)).findEntry(
    Number(line) - 1,
    Number(column) - 1,
  );
  if (!('originalSource' in entry)) return { config: [] };
  const path = decodeURIComponent(entry.originalSource);
  return { path, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}
