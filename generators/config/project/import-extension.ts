import type { HostProject } from './read-project.js';

/** Their bundlers do not look for `x.ts` when an import says `x.js`. */
const NEED_BARE_IMPORTS = ['expo', 'react-native', 'next'];

/** How relative imports must end for this project's compiler, and whatever runs its code, to find them. */
export function importExtensionOf(project: HostProject): '.js' | '.ts' | '' {
  const { compilerOptions: options, packages, isModule, isDeno } = project;
  if (NEED_BARE_IMPORTS.some((name) => packages.has(name))) return '';
  if (isDeno && (!options || options['allowImportingTsExtensions'])) return '.ts';
  if (!options) return '.js';
  if (options['rewriteRelativeImportExtensions']) return '.ts';

  const module = String(options['module']).toLowerCase();
  const resolution = String(options['moduleResolution'] ?? module).toLowerCase();
  if (/^node(next|1[68]|2\d)$/.test(resolution)) {
    if (options['allowImportingTsExtensions']) return '.ts';
    // CommonJS takes either, and Jest does not look for `x.ts` either.
    return !isModule && packages.has('jest') ? '' : '.js';
  }
  if (module === 'commonjs') return '';
  // What the compiler itself writes as ES modules may well be run by Node, which needs extensions.
  const isEmitted = options['outDir'] && !options['noEmit'] && !options['emitDeclarationOnly'];
  return /^(bundler|preserve)$/.test(resolution) && !(isEmitted && isModule) ? '' : '.js';
}
