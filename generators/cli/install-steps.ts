import type { ProjectKind } from '../draft/discover/project-kind.js';
import { resolveFrom } from '../graphql-codegen/installed-modules.js';

export interface Needs {
  readonly sqlite: boolean;
  readonly repositories: boolean;
  readonly tsx?: boolean | undefined;
}

/** The commands that install what the project's platform needs for its generated code, and lacks. */
export function installSteps(root: string, kind: ProjectKind, needs: Needs): string[] {
  const install = (
    command: string,
    ...names: readonly (string | false | undefined)[]
  ): string[] => {
    const missing = names.filter(
      (name) => name && !resolveFrom(root, `${name.replace(/@\d+$/, '')}/package.json`),
    );
    const prefix = kind === 'deno' ? 'npm:' : '';
    return missing.length > 0 ? [[command, ...missing.map((name) => prefix + name)].join(' ')] : [];
  };
  if (kind === 'deno') return install('deno add', 'tenon-codegen');
  // The browser's driver comes with Tenon.
  const isOnNode = kind === 'node' || kind === 'nest';
  const needsDriver =
    needs.sqlite && isOnNode && process.getBuiltinModule('node:sqlite') === undefined;
  return [
    ...install('npm install', 'tenon-codegen', needsDriver && 'better-sqlite3@12'),
    ...(kind === 'expo' && needs.sqlite
      ? install('npx expo install', 'expo-sqlite', needs.repositories && 'expo-network')
      : []),
    ...install('npm install --save-dev', needs.tsx && 'tsx'),
  ];
}
