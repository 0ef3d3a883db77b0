import type { ConfigBundle } from '../../config/load/bundle-config.js';
import { causeOf, importBundle, thrownAt } from '../../config/load/evaluate-config.js';
import type { BuiltInPlugin } from '../../config/tenon-config.js';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { ConfigPlace, UserExport } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import type { Plugin } from '../api/plugin.js';

export interface LoadedPlugin {
  readonly plugin: Plugin;
  /** What its files' headers name by default. */
  readonly sources: readonly string[];
  readonly bundle?: ConfigBundle;
}

const BUILT_IN: Readonly<Record<BuiltInPlugin, () => Promise<Plugin>>> = {
  zod: async () => (await import('../zod/index.js')).zodPlugin,
  'tanstack-query': async () => (await import('../tanstack-query/index.js')).tanstackQueryPlugin,
  msw: async () => (await import('../msw/index.js')).mswPlugin,
};

/** A user's plugin is bundled as the config is, so the stage's footprint has all of its modules. */
export async function loadPlugin(
  source: BuiltInPlugin | UserExport,
  at: ConfigPlace,
  context: StageContext,
  hasErrors: () => boolean,
): Promise<LoadedPlugin | undefined> {
  if (typeof source === 'string') return { plugin: await BUILT_IN[source](), sources: [] };
  const { module, name } = source;
  if (/^\.\.?\/|\.[cm]?tsx?$/.test(module)) {
    const { checkUserExports } = await import('../../config/load/check-user-exports.js');
    checkUserExports([{ ...source, at }], context);
    if (hasErrors()) return undefined;
  }
  const { bundlePlugin } = await import('../../config/load/bundle-config.js');
  const bundle = await bundlePlugin(source, at, context);
  if (bundle === undefined) return undefined;
  try {
    const plugin: Partial<Plugin> = Object(await importBundle(bundle));
    if (typeof plugin.name === 'string' && typeof plugin.generate === 'function') {
      return { plugin: plugin as Plugin, sources: [module.replace(/^\.\//, '')], bundle };
    }
    const hint = 'Export `definePlugin({ name, generate })`, from `tenon-codegen/plugin`.';
    context.report(errorAt('plugin/invalid', `\`${module}#${name}\` is not a plugin.`, at, hint));
  } catch (error) {
    context.report(pluginThrew(`\`${module}\` failed while loading`, error, bundle, at));
  }
  return undefined;
}

/** Points at the plugin's own line, where the stack has one. */
export function pluginThrew(
  what: string,
  error: unknown,
  bundle: ConfigBundle | undefined,
  at: ConfigPlace,
): Diagnostic {
  const message = `${what}: ${causeOf(error, 'the plugin')}.`;
  return errorAt('plugin/threw', message, (bundle && thrownAt(error, bundle)) ?? at);
}
