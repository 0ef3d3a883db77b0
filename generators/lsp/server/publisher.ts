import type * as lsp from 'vscode-languageserver';
import type { Diagnostics } from '../messages.js';

/** Whatever reports diagnostics. It is behind while it has not caught up with the editor's text. */
export interface Reporter {
  readonly isBehind: boolean;
}

/** Joins the projects' diagnostics, since two may read one file, and sends those that are news. */
export class Publisher {
  readonly #send: (params: lsp.PublishDiagnosticsParams) => void;
  readonly #reports = new Map<Reporter, Diagnostics>();
  /** What the editor shows for each URI, as JSON. */
  readonly #shown = new Map<string, string>();

  constructor(send: (params: lsp.PublishDiagnosticsParams) => void) {
    this.#send = send;
  }

  /** The document has changed, so the editor gets its next diagnostics even if they are the same. */
  expect(uri: string): void {
    if (this.#shown.has(uri)) this.#shown.set(uri, '');
  }

  /** Replaces all that the reporter has said. Without `diagnostics`, it is forgotten. */
  report(reporter: Reporter, diagnostics?: Diagnostics): void {
    if (diagnostics === undefined) this.#reports.delete(reporter);
    else this.#reports.set(reporter, diagnostics);
    const reported = new Set([...this.#reports.values()].flatMap(Object.keys));
    // An editor may spell a file's URI otherwise once it opens it. The old spelling is cleared
    // first, since the editor takes both for one file.
    for (const uri of this.#shown.keys()) if (!reported.has(uri)) this.#publish(uri);
    for (const uri of reported) this.#publish(uri);
  }

  #publish(uri: string): void {
    const reports = [...this.#reports].filter(([, diagnostics]) => uri in diagnostics);
    if (reports.some(([{ isBehind }]) => isBehind)) return;
    const diagnostics = distinct(reports.flatMap(([, all]) => all[uri] ?? []));
    const text = JSON.stringify(diagnostics);
    if (this.#shown.get(uri) !== text) this.#send({ uri, diagnostics });
    if (reports.length === 0) this.#shown.delete(uri);
    else this.#shown.set(uri, text);
  }
}

export function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
