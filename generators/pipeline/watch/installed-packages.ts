import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A text that changes when a package is installed anywhere that the project would find it. */
export function installedPackages(root: string): string {
  const above = dirname(root) === root ? '' : installedPackages(dirname(root));
  return above + listing(join(root, 'node_modules'));
}

function listing(folder: string): string {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith('.') || /lock|modules|yarn/.test(name))
      .map((name) => {
        const path = join(folder, name);
        if (name.startsWith('@')) return listing(path);
        return `${path} ${statSync(path, { throwIfNoEntry: false })?.ctimeMs}`;
      })
      .join('\n');
  } catch {
    return '';
  }
}
