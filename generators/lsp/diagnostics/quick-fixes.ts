import { isDeepStrictEqual } from 'node:util';
import type * as lsp from 'vscode-languageserver';
import type { PlacedDiagnostic } from '../../diagnostics/diagnostic.js';
import type { Position } from '../../ir/source.js';
import type { Snapshot } from '../project/snapshot.js';
import type { Fix, Problem } from './fix.js';
import { placesOf, toLsp } from './publishable.js';
import { respellings } from './respellings.js';

/** The fixes for the diagnostics in a range, and for those that the editor names. */
export async function quickFixes(
  { textDocument, range, context }: lsp.CodeActionParams,
  snapshot: Snapshot,
): Promise<lsp.CodeAction[]> {
  if (context.only && !context.only.includes('quickfix')) return [];
  const isAsked = (shown: lsp.Diagnostic): boolean =>
    (!isBefore(shown.range.end, range.start) && !isBefore(range.end, shown.range.start)) ||
    context.diagnostics.some(
      (named) => named.code === shown.code && isDeepStrictEqual(named.range, shown.range),
    );
  const isHere = ({ path }: Position): boolean => snapshot.uriOf(path) === textDocument.uri;
  const actions: lsp.CodeAction[] = [];
  for (const diagnostic of snapshot.checked.diagnostics) {
    const shown = placesOf(diagnostic)
      .filter(isHere)
      .map((at) => toLsp(diagnostic, at, snapshot))
      .filter(isAsked);
    if (shown.length > 0) actions.push(...(await actionsFor(diagnostic, shown, snapshot)));
  }
  return actions;
}

async function actionsFor(
  diagnostic: PlacedDiagnostic,
  diagnostics: lsp.Diagnostic[],
  snapshot: Snapshot,
): Promise<lsp.CodeAction[]> {
  const marked = snapshot.marked(diagnostic.at);
  if (marked === undefined) return [];
  const { file } = marked;
  const fixes = await fixesFor({ ...marked, diagnostic, snapshot });
  return fixes.map((fix) => {
    const newText = fix.text.replaceAll('\n', snapshot.lineEnd(file.path));
    const edits = [{ range: snapshot.range(file, fix), newText }];
    return {
      title: fix.title,
      kind: 'quickfix',
      diagnostics,
      isPreferred: fixes.length === 1,
      edit: { changes: { [snapshot.uriOf(file.path)]: edits } },
    };
  });
}

async function fixesFor(problem: Problem): Promise<Fix[]> {
  const { code } = problem.diagnostic;
  if (code.startsWith('sql/')) return (await import('../sql/fixes.js')).sqlFixes(problem);
  if (code.startsWith('graphql/'))
    return (await import('../graphql/fixes.js')).graphqlFixes(problem);
  return respellings(problem);
}

function isBefore(a: lsp.Position, b: lsp.Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}
