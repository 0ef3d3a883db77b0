import type { ConfigBundle } from './bundle-config.js';

const TENON_IMPORT = /^import \{ defineConfig \} from (['"])tenon-codegen\1;?$/m;
/** `<` is here because `f<T>(x)` is valid JavaScript too, with another meaning. */
const NEEDS_BUNDLER = /\b(import|require|module|exports|__dirname|__filename)\b|\bfrom\s*['"]|</;

/**
 * Most configs are JavaScript as they stand, and starting the bundler would take a good part of a
 * cold run. If this one turns out not to run, the bundler gets its turn.
 */
export function plainConfig(text: string): ConfigBundle | undefined {
  const code = text.replace(TENON_IMPORT, 'const defineConfig = (config) => config;');
  return NEEDS_BUNDLER.test(code) ? undefined : { code };
}
