import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { GeneratesOptions } from '../config/generates-config.js';
import { resolveInstalled } from '../config/project/package-files.js';
import type { SourceFile } from '../ir/source.js';
import type { StageContext } from '../ir/stage-context.js';
import { namesIn, outputsOf } from './outputs.js';

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
/** What npm, pnpm and Yarn rewrite on every install. */
const INSTALL_RECORDS = [
  '.package-lock.json',
  '.modules.yaml',
  '.yarn-state.yml',
  '.yarn-integrity',
];

let reloads = 0;

/** Resolves a module name from a folder. */
export function resolveFrom(folder: string, name: string): string | undefined {
  return resolveInstalled(createRequire(join(folder, 'index.js')), name);
}

/** Makes a new version of a package, or of anything that it depends on, count as a change. */
export function trackPackage(entry: string, context: StageContext): void {
  const folder = PACKAGE_FOLDER.exec(entry)?.[0];
  if (folder === undefined) return;
  context.peek(join(folder, 'package.json'));
  const modules = entry.replace(/(?<=[\\/]node_modules)[\\/].*/, '');
  for (const record of INSTALL_RECORDS) context.peek(join(modules, record));
}

export interface TrackedModules {
  /** The project's own presets, transforms and preloaded modules. */
  readonly modules: readonly SourceFile[];
  /** Some code may read more than its schema, documents and options. */
  readonly isPartial: boolean;
}

/**
 * Adds the code that graphql-codegen will run to the stage's footprint. Only its official packages
 * are known to depend on their arguments alone: some others read the files that they then rewrite.
 */
export function trackModules(
  options: GeneratesOptions,
  cwd: string,
  context: StageContext,
): TrackedModules {
  const outputs = [...outputsOf(options).values()];
  const named = (key: string): string[] => outputs.flatMap((output) => namesIn(output[key]));
  const plugins = named('plugins');
  const others = [
    ...named('preset'),
    ...named('documentTransforms'),
    ...namesIn(options['require']),
  ];
  const modules: SourceFile[] = [];
  let isPartial = outputs.some((output) => output['contentComparison'] === 'disk');
  for (const name of new Set([...plugins, ...others])) {
    const entry = [`@graphql-codegen/${name}`, `@graphql-codegen/${name}-preset`, name]
      .concat(resolve(cwd, name))
      .map((candidate) => resolveFrom(cwd, candidate))
      .find((path) => path !== undefined);
    const folder = entry && PACKAGE_FOLDER.exec(entry)?.[0];
    isPartial ||= !folder || !/@graphql-codegen[\\/](?!time$)[^\\/]+$/.test(folder);
    if (entry === undefined) continue;
    trackPackage(entry, context);
    const file = folder ? undefined : context.peek(entry);
    if (file !== undefined && others.includes(name)) modules.push(file);
  }
  return { modules, isPartial };
}

/** Loads plugins as graphql-codegen does, but reads the project's own anew for each run. */
export function pluginLoader(cwd: string): (name: string) => Promise<unknown> {
  const require = createRequire(join(cwd, 'index.js'));
  const run = reloads++;
  return async (name) => {
    const path = resolveFrom(cwd, name) ?? require.resolve(resolve(cwd, name));
    if (PACKAGE_FOLDER.test(path)) return import(pathToFileURL(path).href);
    Reflect.deleteProperty(require.cache, path);
    return import(`${pathToFileURL(path).href}?run=${run}`);
  };
}
