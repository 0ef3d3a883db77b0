import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
  type MessageConnection,
  type PublishDiagnosticsParams,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { tenonCommand } from '../generate/workspace.js';

/** Of the server and its project's process together. Memory is in bytes, and `cpu` in milliseconds. */
export interface Usage {
  /** The heap and the buffers outside it, SQLite's among them, after a collection. */
  held: number;
  rss: number;
  cpu: number;
}

/** An editor with one file open in the built server. */
export class Editor {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #connection: MessageConnection;
  readonly #document: TextDocument;
  readonly #events = new EventEmitter();
  readonly #pids: number[] = [];
  readonly #root: string;

  constructor(root: string, path: string) {
    const file = join(root, path);
    const flags = ['--expose-gc', '--require', join(import.meta.dirname, 'report-memory.cjs')];
    this.#root = root;
    this.#document = TextDocument.create(
      pathToFileURL(file).href,
      'sql',
      1,
      readFileSync(file, 'utf8'),
    );
    this.#child = spawn(process.execPath, [...flags, tenonCommand, 'lsp', '--stdio']);
    this.#connection = createMessageConnection(
      new StreamMessageReader(this.#child.stdout),
      new StreamMessageWriter(this.#child.stdin),
    );
    this.#connection.onNotification(
      'textDocument/publishDiagnostics',
      (params: PublishDiagnosticsParams) => {
        if (params.uri === this.#document.uri)
          this.#events.emit(`version ${params.version}`, params.diagnostics.length);
      },
    );
    createInterface(this.#child.stderr).on('line', (line) => {
      const report = line.startsWith('{')
        ? (JSON.parse(line) as Usage | { pid: number })
        : undefined;
      if (report === undefined) console.error(line);
      else if ('pid' in report) this.#pids.push(report.pid);
      else this.#events.emit('usage', report);
    });
    this.#connection.listen();
  }

  /** Resolves at the file's first diagnostics. */
  async open(): Promise<void> {
    const { uri, version, languageId } = this.#document;
    const rootUri = pathToFileURL(this.#root).href;
    const published = once(this.#events, `version ${version}`);
    await this.#connection.sendRequest('initialize', {
      processId: null,
      rootUri,
      capabilities: {},
    });
    await this.#connection.sendNotification('initialized', {});
    await this.#connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, version, languageId, text: this.#document.getText() },
    });
    await published;
  }

  /** Replaces `length` characters after a text, and gives the number of diagnostics that result. */
  async type(after: string, length: number, text: string): Promise<number> {
    const document = this.#document;
    const start = document.getText().indexOf(after) + after.length;
    const range = { start: document.positionAt(start), end: document.positionAt(start + length) };
    const contentChanges = [{ range, text }];
    const { uri, version } = TextDocument.update(document, contentChanges, document.version + 1);
    const published = once(this.#events, `version ${version}`);
    await this.#connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges,
    });
    return Number((await published)[0]);
  }

  ask(method: 'completion' | 'hover', after: string): Promise<unknown> {
    const document = this.#document;
    const position = document.positionAt(document.getText().indexOf(after) + after.length);
    return this.#connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: document.uri },
      position,
    });
  }

  async usage(): Promise<Usage> {
    const total: Usage = { held: 0, rss: 0, cpu: 0 };
    for (const pid of this.#pids) {
      const reported = once(this.#events, 'usage');
      process.kill(pid, 'SIGUSR2');
      const [usage] = (await reported) as [Usage];
      for (const key of ['held', 'rss', 'cpu'] as const) total[key] += usage[key];
    }
    return total;
  }

  async close(): Promise<void> {
    await this.#connection.sendRequest('shutdown');
    this.#child.stdin.end();
    this.#connection.dispose();
  }
}
