import type * as lsp from 'vscode-languageserver';
import { DiagnosticSeverity, DiagnosticTag } from 'vscode-languageserver-types';
import { isError, type PlacedDiagnostic } from '../../diagnostics/diagnostic.js';
import type { Position } from '../../ir/source.js';
import type { Diagnostics } from '../messages.js';
import type { Snapshot } from '../project/snapshot.js';

/** A project's diagnostics, by file. One that joins two files, as a mapper does, shows in both. */
export function publishable(snapshot: Snapshot): Diagnostics {
  const { inputs, diagnostics } = snapshot.checked;
  const byUri: Record<string, lsp.Diagnostic[]> = {};
  for (const { uri } of inputs.readDocuments.keys()) byUri[uri] = [];
  for (const diagnostic of diagnostics) {
    for (const at of placesOf(diagnostic)) {
      (byUri[snapshot.uriOf(at.path)] ??= []).push(toLsp(diagnostic, at, snapshot));
    }
  }
  return byUri;
}

/** Where the diagnostic is shown. */
export function placesOf({ code, at, related = [] }: PlacedDiagnostic): Position[] {
  const others = related.map((other) => other.at);
  const isShown = (other: Position): boolean => other.path !== at.path || code.startsWith('link/');
  return [at, ...others.filter(isShown)].filter(isInFile);
}

/** A place in a config that has no file, or in a platform's SQL, is named like `<config>`. */
function isInFile({ path }: Position): boolean {
  return !path.startsWith('<');
}

/** The diagnostic as it is shown at one of its places. */
export function toLsp(
  diagnostic: PlacedDiagnostic,
  at: Position,
  snapshot: Snapshot,
): lsp.Diagnostic {
  const { code, message, hint, related = [] } = diagnostic;
  const others = [{ message: 'It is reported here.', at: diagnostic.at }, ...related]
    .filter((other) => other.at !== at && isInFile(other.at))
    .map((other) => ({ message: other.message, location: snapshot.locationOf(other.at) }));
  return {
    range: snapshot.locationOf(at).range,
    severity: isError(diagnostic) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: 'tenon',
    code,
    message: hint === undefined ? message : `${message}\n${hint}`,
    ...(code === 'graphql/deprecated' && { tags: [DiagnosticTag.Deprecated] }),
    ...(others.length > 0 && { relatedInformation: others }),
  };
}
