import { posix } from 'node:path';
import { importExtensionOf } from '../../config/project/import-extension.js';
import { readProject } from '../../config/project/read-project.js';
import type { StageContext } from '../../ir/stage-context.js';

export type ProjectKind = 'expo' | 'next' | 'nest' | 'vite' | 'deno' | 'node';

/** The entry of Tenon that has each kind's SQLite driver. */
export const DRIVERS: Readonly<Record<ProjectKind, string>> = {
  expo: 'expo',
  next: 'browser',
  vite: 'browser',
  nest: 'node',
  deno: 'node',
  node: 'node',
};

/** What `init` must know of the project that it is run in. */
export interface ProjectTraits {
  readonly kind: ProjectKind;
  /** The folder that the compiler's sources must all be in, or `.`. */
  readonly sourceFolder: string;
  /** The compiler would take a `codegen.ts` beside that folder for a source, and move or refuse the others. */
  readonly compilesConfig: boolean;
  readonly importExtension: string;
}

/** In order, since an Expo, Next.js or Nest project may have Vite for its tests. */
const MARKS: readonly (readonly [ProjectKind, string])[] = [
  ['expo', 'expo'],
  ['next', 'next'],
  ['nest', '@nestjs/core'],
  ['vite', 'vite'],
];

export function projectTraits(context: StageContext): ProjectTraits {
  // `init` makes its folder a package, so one that encloses it does not count.
  const project = readProject(context, ['.']);
  const { rootDir, composite } = project.compilerOptions ?? {};
  const isOnlyForTests = (name: string): boolean =>
    name === 'vite' &&
    project.packages.has('vitest') &&
    context.find(['vite.config.*']).length === 0;
  const marked = MARKS.find(([, name]) => project.packages.has(name) && !isOnlyForTests(name))?.[0];
  const kind = marked ?? (project.isDeno ? 'deno' : 'node');
  // Nest starts `dist/main.js`, which is there only while every source is in `src`.
  const needsSrc =
    kind === 'nest'
      ? context.peek('src/main.ts') !== undefined
      : composite && context.find(['src/**']).length > 0;
  const root = typeof rootDir === 'string' ? posix.join(rootDir, '.') : needsSrc ? 'src' : '.';
  const sourceFolder = /^[\w@]/.test(root) ? root : '.';
  return {
    kind,
    sourceFolder,
    compilesConfig:
      sourceFolder !== '.' && !/"(include|files)"/.test(context.peek('tsconfig.json')?.text ?? ''),
    importExtension: importExtensionOf(project),
  };
}
