import type * as lsp from 'vscode-languageserver';
import { SymbolKind } from 'vscode-languageserver-types';
import { readDefinition } from '../../sql/text/definition.js';
import { spanOf, type Span } from '../../sql/text/source-statement.js';
import type { Script } from '../../sql/text/split-script.js';
import { unquote } from '../../sql/text/tokens.js';
import type { Snapshot } from '../project/snapshot.js';
import { labelSpan } from './statements.js';

const KINDS = {
  TABLE: SymbolKind.Struct,
  VIEW: SymbolKind.Interface,
  INDEX: SymbolKind.Key,
  TRIGGER: SymbolKind.Event,
} as const;

/** A file's tables with their columns, its other objects, and its labelled statements. */
export function outline(
  { file, unlabelled, queries }: Script,
  snapshot: Snapshot,
): lsp.DocumentSymbol[] {
  const ranges = (
    whole: Span,
    name: Span,
  ): Pick<lsp.DocumentSymbol, 'range' | 'selectionRange'> => ({
    range: snapshot.range(file, whole),
    selectionRange: snapshot.range(file, name),
  });
  const objects = unlabelled.flatMap((statement): lsp.DocumentSymbol[] => {
    const definition = readDefinition(statement.tokens);
    if (definition === undefined) return [];
    const { verb, object, target, columns } = definition;
    if ((verb !== 'CREATE' && columns.length === 0) || target.token.key === 'ON') return [];
    const children = columns.map(({ name, tokens, declaredType }) => ({
      name: unquote(name) || name.text,
      detail: declaredType,
      kind: SymbolKind.Field,
      ...ranges(spanOf(tokens), name),
    }));
    const name = target.name || target.token.text;
    return [
      {
        name,
        detail: object.toLowerCase(),
        kind: KINDS[object],
        children,
        ...ranges(statement, target.token),
      },
    ];
  });
  const methods = queries.map((query) => ({
    name: query.label,
    kind: SymbolKind.Method,
    ...ranges(
      spanOf([{ start: query.start, end: query.start }, ...query.statements]),
      labelSpan(query, file),
    ),
  }));
  return [...objects, ...methods].sort((a, b) => a.range.start.line - b.range.start.line);
}
