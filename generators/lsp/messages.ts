import type * as lsp from 'vscode-languageserver';
import type { Footprint } from '../pipeline/files/inputs.js';
import type { Project } from '../pipeline/project.js';

/** A file as the editor holds it, saved or not. */
export interface OpenDocument {
  readonly uri: string;
  /** Absolute, with links resolved. */
  readonly path: string;
  readonly text: string;
}

export interface WorkspaceFolder {
  /** As the editor names it, and with links resolved. */
  readonly shown: string;
  readonly path: string;
}

/** Each request that a project answers, with its parameters and one item of its result. */
export interface Requests {
  completion: [lsp.CompletionParams, lsp.CompletionItem];
  hover: [lsp.HoverParams, lsp.Hover];
  definition: [lsp.DefinitionParams, lsp.Location];
  references: [lsp.ReferenceParams, lsp.Location];
  outline: [lsp.DocumentSymbolParams, lsp.DocumentSymbol];
  fixes: [lsp.CodeActionParams, lsp.CodeAction];
}

export type Request = {
  [Method in keyof Requests]: { readonly method: Method; readonly params: Requests[Method][0] };
}[keyof Requests];

/** The argument with which a project's process is started. */
export interface ProjectStart {
  readonly project: Pick<Project, 'root' | 'configFile'>;
  readonly folders: readonly WorkspaceFolder[];
}

/** What the server tells a project's process. `revision` counts the changes to open documents. */
export type ToProject =
  | {
      readonly kind: 'documents';
      readonly revision: number;
      readonly changed: readonly OpenDocument[];
      readonly closed: readonly string[];
    }
  /** Files may have changed on disk. */
  | { readonly kind: 'disk' }
  | { readonly kind: 'request'; readonly id: number; readonly request: Request }
  | { readonly kind: 'cancel'; readonly id: number };

/** By URI. An open document that the project reads is listed even when it has none. */
export type Diagnostics = Readonly<Record<string, readonly lsp.Diagnostic[]>>;

export type FromProject =
  | { readonly kind: 'checked'; readonly revision: number; readonly diagnostics: Diagnostics }
  | { readonly kind: 'watch'; readonly footprint: Footprint }
  | { readonly kind: 'config'; readonly isRunning: boolean }
  | { readonly kind: 'answer'; readonly id: number; readonly items: readonly unknown[] }
  | { readonly kind: 'log'; readonly text: string };
