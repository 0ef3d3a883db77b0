import { parse } from '@babel/parser';
import type { Program } from '@babel/types';
import type { SourceFile } from '../../ir/source.js';

/** The syntax tree of one of the user's modules, unless it is too broken to have one. */
export function parseModule({ path, text }: SourceFile): Program | undefined {
  try {
    return parse(text, {
      sourceType: 'module',
      errorRecovery: true,
      plugins: ['typescript', 'decorators', ...(path.endsWith('x') ? (['jsx'] as const) : [])],
    }).program;
  } catch {
    return undefined;
  }
}
