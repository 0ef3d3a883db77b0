import type * as lsp from 'vscode-languageserver';

/** The help that one kind of file gets. Offsets are in the file's decoded text. */
export interface Language {
  completion?(offset: number): lsp.CompletionItem[];
  hover?(offset: number): Promise<lsp.Hover | undefined> | lsp.Hover | undefined;
  definition(offset: number): lsp.Location[];
  references?(offset: number, withDeclaration: boolean): lsp.Location[];
  outline?(): lsp.DocumentSymbol[];
}

/** Code for a hover. The fence is longer than any run of backticks in the user's text. */
export function codeBlock(language: string, code: string): string {
  const longest = Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}

export function markdown(...paragraphs: (string | undefined)[]): lsp.MarkupContent {
  return { kind: 'markdown', value: paragraphs.filter(Boolean).join('\n\n') };
}
