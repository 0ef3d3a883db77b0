import type { ConfigBundle } from './bundle-config.js';

const TENON_IMPORT = /^import \{ defineConfig \} from (['"])tenon-codegen\1;?$/m;
/** `<` is here because `f<T>(x)` is valid JavaScript too, with another meaning. */
const NEEDS_BUNDLER = /\b(import|require|module|exports|__dirname|__filename)\b|\bfrom\s*['"]|</;

/**
 * Uses the config's text as it is, if it looks like plain JavaScript. Most configs are, and
 * starting the bundler takes much of a cold run. If it then fails to run, the bundler is tried.
 */
export function plainConfig(text: string): ConfigBundle | undefined {
  const code = text.replace(TENON_IMPORT, 'const defineConfig = (config) => config;');
  return NEEDS_BUNDLER.test(code) ? undefined : { code };
}
