import { SourceMap } from 'node:module';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { hideSecrets } from '../../diagnostics/hide-secrets.js';
import type { Position } from '../../ir/source.js';
import type { ConfigBundle } from './bundle-config.js';
import { moduleUrl } from './module-url.js';
import type { Report } from '../parse-part.js';

let evaluations = 0;

/**
 * Runs the config. The result is never cached, since a config may read the environment or files.
 */
export async function evaluateConfig(
  bundle: ConfigBundle,
  report: Report,
): Promise<{ readonly value: unknown } | undefined> {
  try {
    const value = await importBundle(bundle);
    if (value !== undefined) return { value };
    const hint = 'End it with `export default defineConfig({ … })`.';
    report(errorAt('config/no-export', 'The config has no default export.', { config: [] }, hint));
  } catch (error) {
    const message = `The config failed while loading: ${causeOf(error, 'the config')}.`;
    report(errorAt('config/threw', message, thrownAt(error, bundle) ?? { config: [] }));
  }
  return undefined;
}

/** Runs a bundle, and gives its default export. */
export function importBundle(bundle: ConfigBundle): Promise<unknown> {
  const url = moduleUrl(bundle.code, evaluations++);
  return unlessStranded(import(url).then((module: { default?: unknown }) => module.default));
}

/** The first line of an error's message, with `name` in place of the bundle's URL. */
export function causeOf(error: unknown, name: string): string {
  return hideSecrets(
    (error instanceof Error ? error.message : String(error))
      .replace(/data:text\/javascript;base64,[\w+/=]+/g, name)
      .replace(/\.?(\n[^]*)?$/, ''),
  );
}

/**
 * Rejects if a user's code awaits something that never settles. Node would otherwise exit silently.
 */
export function unlessStranded(loading: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Error('it awaits a promise that nothing can settle'));
    process.once('beforeExit', giveUp);
    void loading.then(resolve, reject).finally(() => process.off('beforeExit', giveUp));
  });
}

export function thrownAt(error: unknown, { sourceMap }: ConfigBundle): Position | undefined {
  const stack = error instanceof Error ? (error.stack ?? '') : '';
  const [, line, column] = /;base64,[\w+/=]+:(\d+):(\d+)/.exec(stack) ?? [];
  if (line === undefined || sourceMap === undefined) return undefined;
  const entry = new SourceMap(JSON.parse(sourceMap)).findEntry(
    Number(line) - 1,
    Number(column) - 1,
  );
  if (!('originalSource' in entry)) return undefined;
  const path = decodeURIComponent(entry.originalSource);
  return { path, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}
