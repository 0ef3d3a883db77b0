import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { disk } from '../../ir/disk.js';
import type { ApiOptions } from '../api-config.js';

const IN_PACKAGE = /^((?:@[\w.-]+\/)?\w[\w.-]*)(\/.*)?$/;

/**
 * The path from `root` of a name such as `@acme/api/openapi.yaml`, if that package is installed. It
 * goes through `node_modules`, since where a link there leads differs between machines.
 */
export function packageFile(root: string, specifier: string, from = root): string | undefined {
  const [, name, rest = ''] = IN_PACKAGE.exec(specifier) ?? [];
  if (name === undefined) return undefined;
  for (let folder = from; ; folder = dirname(folder)) {
    const home = join(folder, 'node_modules', name);
    if (disk.exists(home)) {
      const inside = exportedFile(folder, home, specifier) ?? rest;
      return relative(root, join(home, inside)).replaceAll('\\', '/');
    }
    if (dirname(folder) === folder) return undefined;
  }
}

function exportedFile(folder: string, home: string, specifier: string): string | undefined {
  try {
    const file = disk.resolve(join(folder, 'package.json'), specifier);
    // A package's main file is seldom the data that was asked for.
    return /\.[cm]?js$/.test(file) ? undefined : relative(disk.realPath(home), file);
  } catch {
    return undefined;
  }
}

/** An API's options, with a path in place of each name of a package's file. The project's own files win. */
export function withPackageFiles(root: string, options: ApiOptions): ApiOptions {
  if (options.pull !== undefined) return options;
  const locate = (path: string): string => {
    const name = IN_PACKAGE.exec(path)?.[1];
    return (name && !disk.exists(join(root, name)) && packageFile(root, path)) || path;
  };
  const located = Object.entries(options).map(([key, value]) => {
    if (!['graphql', 'documents', 'openapi', 'overlay'].includes(key) || !value)
      return [key, value];
    return [key, Array.isArray(value) ? value.map(locate) : locate(value as string)];
  });
  return Object.fromEntries(located) as ApiOptions;
}

/**
 * Resolves a module as `require` does. Node remembers that a package is missing, even after it is
 * installed, so for the sake of a watch it is asked only about packages that are there.
 */
export function resolveInstalled(from: NodeJS.Require, specifier: string): string | undefined {
  // Yarn's Plug'n'Play has no folders to look in.
  const name = process.versions['pnp'] ? undefined : IN_PACKAGE.exec(specifier)?.[1];
  const isThere = (folder: string): boolean => existsSync(join(folder, name ?? ''));
  if (name !== undefined && from.resolve.paths(specifier)?.some(isThere) === false)
    return undefined;
  try {
    return from.resolve(specifier);
  } catch {
    return undefined;
  }
}
