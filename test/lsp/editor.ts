import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, vi } from 'vitest';
import type {
  Diagnostic,
  PublishDiagnosticsParams,
  Range,
  ResponseMessage,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { cliPath } from '../support/tenon.js';

/** Marks the cursor in a test's text. */
export const CURSOR = '‸';

const running: Editor[] = [];
afterAll(() => running.splice(0).forEach(({ child }) => child.kill()));

export function eventually<T>(check: () => T | Promise<T>) {
  return vi.waitFor(check, { timeout: 20_000, interval: 20 });
}

/** A client of the built server. It frames messages itself, so that any stray byte is a failure. */
export class Editor {
  readonly child;
  readonly exited: Promise<number | null>;
  readonly published: PublishDiagnosticsParams[] = [];
  readonly logs: string[] = [];
  readonly documents = new Map<string, TextDocument>();
  stderr = '';
  #received = Buffer.alloc(0);
  #answers = new Map<number, (message) => void>();
  #lastId = 0;

  constructor(
    readonly root: string,
    { words = [] as string[], env = {} } = {},
  ) {
    this.child = spawn(process.execPath, [cliPath, 'lsp', '--stdio', ...words], {
      cwd: root,
      env: { ...process.env, ...env },
    });
    this.child.stdout.on('data', (chunk) => this.#read(chunk));
    this.child.stderr.on('data', (chunk) => (this.stderr += chunk));
    this.exited = new Promise((resolve) => this.child.on('close', resolve));
    running.push(this);
  }

  async start(params = {}) {
    const capabilities = {
      workspace: { workspaceFolders: true },
      textDocument: { documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
    };
    await this.request('initialize', {
      processId: null,
      rootUri: this.uri(''),
      capabilities,
      ...params,
    });
    this.notify('initialized', {});
    return this;
  }

  uri(path: string) {
    return pathToFileURL(join(this.root, path)).href;
  }

  pathOf(uri: string) {
    return relative(this.root, fileURLToPath(uri));
  }

  notify(method: string, params?: object) {
    this.#write({ method, params });
  }

  async request(method: string, params?: object) {
    const id = ++this.#lastId;
    this.#write({ id, method, params });
    const { result, error } = await new Promise<ResponseMessage>((resolve) =>
      this.#answers.set(id, resolve),
    );
    if (error) throw new Error(error.message);
    return result;
  }

  /** Opens the file, or replaces its text. Gives the parameters of a request at the cursor. */
  show(path: string, marked = readFileSync(join(this.root, path), 'utf8'), uri = this.uri(path)) {
    const text = marked.replace(CURSOR, '');
    const version = (this.documents.get(path)?.version ?? 0) + 1;
    const document = TextDocument.create(uri, '', version, text);
    this.documents.set(path, document);
    if (version === 1)
      this.notify('textDocument/didOpen', { textDocument: { uri, version, text, languageId: '' } });
    else
      this.notify('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
    return { textDocument: { uri }, position: document.positionAt(marked.indexOf(CURSOR)) };
  }

  /** Sends only the range that changes. */
  replace(path: string, before: string, text: string) {
    const document = this.documents.get(path);
    const start = document.getText().indexOf(before);
    const range = {
      start: document.positionAt(start),
      end: document.positionAt(start + before.length),
    };
    const { uri, version } = TextDocument.update(document, [{ range, text }], document.version + 1);
    this.notify('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [{ range, text }],
    });
  }

  close(path: string) {
    this.notify('textDocument/didClose', { textDocument: { uri: this.documents.get(path).uri } });
    this.documents.delete(path);
  }

  /** What the editor shows for the file. For an open one, it waits for those of the latest text. */
  diagnostics(path: string): Promise<Diagnostic[]> {
    return eventually(() => {
      const last = this.published.findLast(({ uri }) => this.pathOf(uri) === path);
      const open = this.documents.get(path);
      if (open && last?.version !== open.version)
        throw new Error(`Nothing came for ${path}. ${this.logs}`);
      return last?.diagnostics ?? [];
    });
  }

  /** Each diagnostic's code, with the text that it marks. */
  async problems(path: string) {
    return (await this.diagnostics(path)).map(
      ({ code, range }) => `${code} ${this.textAt(path, range)}`,
    );
  }

  async completions(path: string, marked: string) {
    return this.request('textDocument/completion', this.show(path, marked));
  }

  async hover(path: string, marked: string): Promise<string | undefined> {
    return (await this.request('textDocument/hover', this.show(path, marked)))?.contents.value;
  }

  /** Places as `path:line text`. */
  async find(
    what: 'definition' | 'references',
    path: string,
    marked: string,
    includeDeclaration = false,
  ) {
    const params = { ...this.show(path, marked), context: { includeDeclaration } };
    return (await this.request(`textDocument/${what}`, params)).map(({ uri, range }) => {
      return `${this.pathOf(uri)}:${range.start.line + 1} ${this.textAt(this.pathOf(uri), range)}`;
    });
  }

  /** The text after each quick fix that is offered. */
  async fixed(path: string, text: string): Promise<string[]> {
    const { textDocument } = this.show(path, text);
    const diagnostics = await this.diagnostics(path);
    const params = { textDocument, range: diagnostics[0].range, context: { diagnostics } };
    return (await this.request('textDocument/codeAction', params)).map(({ edit }) =>
      TextDocument.applyEdits(this.documents.get(path), edit.changes[textDocument.uri]),
    );
  }

  textAt(path: string, range: Range) {
    const saved = () => TextDocument.create('', '', 0, readFileSync(join(this.root, path), 'utf8'));
    return (this.documents.get(path) ?? saved()).getText(range);
  }

  async stop() {
    await this.request('shutdown');
    this.notify('exit');
    return this.exited;
  }

  #write(message: object) {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    this.child.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  #read(chunk: Buffer) {
    this.#received = Buffer.concat([this.#received, chunk]);
    for (let end; (end = this.#received.indexOf('\r\n\r\n')) !== -1;) {
      const header = this.#received.toString('utf8', 0, end);
      const length = Number(/^Content-Length: (\d+)$/.exec(header)?.[1]);
      if (Number.isNaN(length)) throw new Error(`This is not the protocol: ${header}`);
      if (this.#received.length < end + 4 + length) return;
      const message = JSON.parse(this.#received.toString('utf8', end + 4, end + 4 + length));
      this.#received = this.#received.subarray(end + 4 + length);
      if (message.method === 'textDocument/publishDiagnostics') this.published.push(message.params);
      else if (message.method === 'window/logMessage') this.logs.push(message.params.message);
      else if (message.method === undefined) this.#answers.get(message.id)?.(message);
      else if ('id' in message) this.#write({ id: message.id, result: null });
    }
  }
}
