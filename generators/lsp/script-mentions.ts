import type * as lsp from 'vscode-languageserver';
import type { SourceFile } from '../ir/source.js';
import type { Snapshot, Stretch } from './project/snapshot.js';

const SCRIPTS = ['**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,astro}', '!**/{dist,build}/**'];

/** Where a script has `owner.name`, as in `db.bookQueries.byId` or a config's `'shop.GetBook'`. */
export function mentionsIn({ text }: SourceFile, owner: string, name: string): Stretch[] {
  if (!text.includes(name)) return [];
  const pattern = new RegExp(
    `(?<![\\w$])${escape(owner)}\\s*[?!]?\\.\\s*${escape(name)}(?![\\w$])`,
    'g',
  );
  return [...text.matchAll(pattern)].map(({ 0: whole, index }) => ({
    start: index + whole.length - name.length,
    end: index + whole.length,
  }));
}

/** The same for all of the project's scripts, but not for Tenon's own output. */
export function findMentions(
  owner: string,
  names: readonly string[],
  snapshot: Snapshot,
): lsp.Location[] {
  const inputs = snapshot.unwatchedInputs();
  return inputs.find(SCRIPTS).flatMap((path) => {
    const file = inputs.file(path).source;
    if (file === undefined) return [];
    const found = [...new Set(names)].flatMap((name) => mentionsIn(file, owner, name));
    return found.map((stretch) => snapshot.location(file, stretch));
  });
}

export function isMentionedAt(
  file: SourceFile,
  offset: number,
  owner: string,
  name: string,
): boolean {
  return mentionsIn(file, owner, name).some(({ start, end }) => start <= offset && offset <= end);
}

function escape(text: string): string {
  return text.replace(/[$^.*+?()[\]{}|\\]/g, '\\$&');
}
