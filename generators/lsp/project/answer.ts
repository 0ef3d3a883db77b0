import type { SourceFile } from '../../ir/source.js';
import { quickFixes } from '../diagnostics/quick-fixes.js';
import type { Language } from '../language.js';
import type { Request } from '../messages.js';
import type { Snapshot } from './snapshot.js';

/** Answers one request. There are no items for a file that is not this project's. */
export async function answer(request: Request, snapshot: Snapshot): Promise<readonly unknown[]> {
  if (request.method === 'fixes') return quickFixes(request.params, snapshot);
  const file = snapshot.opened(request.params.textDocument.uri);
  if (file === undefined) return [];
  for (const open of LANGUAGES) {
    const language = await open(file, snapshot);
    const items = language && (await ask(language, request, file, snapshot));
    if (items?.length) return items;
  }
  return [];
}

/** Each loads only in a project that has its kind of input. */
const LANGUAGES: readonly ((
  file: SourceFile,
  snapshot: Snapshot,
) => Promise<Language | undefined>)[] = [
  async (file, snapshot) =>
    snapshot.checked.graphqlApis.length > 0
      ? (await import('../graphql/index.js')).graphqlLanguage(file, snapshot)
      : undefined,
  async (file, snapshot) =>
    snapshot.checked.sql
      ? (await import('../sql/index.js')).sqlLanguage(file, snapshot)
      : undefined,
];

async function ask(
  language: Language,
  { method, params }: Exclude<Request, { method: 'fixes' }>,
  file: SourceFile,
  snapshot: Snapshot,
): Promise<readonly unknown[] | undefined> {
  if (method === 'outline') return language.outline?.();
  const offset = snapshot.offsetAt(file, params.position);
  switch (method) {
    case 'completion':
      return language.completion?.(offset);
    case 'hover':
      return [(await language.hover?.(offset)) ?? []].flat();
    case 'definition':
      return language.definition(offset);
    case 'references':
      return language.references?.(offset, params.context.includeDeclaration);
  }
}
