import { errorAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { SourceFile } from '../ir/source.js';

/**
 * When one glob matches both code and GraphQL files, and a GraphQL file does not parse,
 * graphql-codegen silently drops them all. This finds the syntax errors among the dropped files.
 */
export async function syntaxErrors(skipped: readonly SourceFile[]): Promise<Diagnostic[]> {
  const written = skipped.filter(({ text }) => /^\s*[^\s#]/m.test(text));
  if (written.length === 0) return [];
  const { parse, GraphQLError } = await import('graphql');
  return written.flatMap(({ path, text }) => {
    try {
      parse(text, { noLocation: true, allowLegacyFragmentVariables: true });
      return [];
    } catch (error) {
      if (!(error instanceof GraphQLError)) return [];
      const { line = 1, column = 1 } = error.locations?.[0] ?? {};
      return [errorAt('generates/syntax', error.message, { path, line, column })];
    }
  });
}
