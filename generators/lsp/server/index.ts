import { createConnection, TextDocuments, TextDocumentSyncKind } from 'vscode-languageserver/node';
import type * as lsp from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { projectAt } from '../../pipeline/project.js';
import { Publisher } from './publisher.js';
import { Workspace } from './workspace.js';

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['.', '@', '$'] },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  documentSymbolProvider: true,
  codeActionProvider: { codeActionKinds: ['quickfix'] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export interface ServerOptions {
  /** The one config to serve. Without it, configs are looked for. */
  readonly config: string | undefined;
  readonly version: string;
  /** The script that runs one project. */
  readonly projectScript: URL;
}

/** Serves an editor on standard input and output. The process ends when the editor says so, or goes. */
export function serve({ config, version, projectScript }: ServerOptions): Promise<never> {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const publisher = new Publisher((params) => {
    const version = documents.get(params.uri)?.version;
    void connection.sendDiagnostics(version === undefined ? params : { ...params, version });
  });
  const workspace = new Workspace({
    only: config === undefined ? undefined : projectAt('.', config),
    projectScript,
    publisher,
    log: (text) => connection.console.error(text),
  });
  let client: lsp.ClientCapabilities = {};
  let folders: string[] = [];

  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    client = capabilities;
    folders = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    return { capabilities: CAPABILITIES, serverInfo: { name: 'tenon', version } };
  });
  connection.onInitialized(() => {
    workspace.changeFolders(folders, []);
    if (!client.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) =>
      workspace.changeFolders(
        added.map(({ uri }) => uri),
        removed.map(({ uri }) => uri),
      ),
    );
  });
  connection.onShutdown(() => workspace.stop());
  process.on('exit', () => workspace.stop());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(1));

  documents.onDidChangeContent(({ document }) => {
    publisher.expect(document.uri);
    workspace.change(document.uri, document.getText());
  });
  documents.onDidClose(({ document }) => workspace.close(document.uri));
  documents.onDidSave(() => workspace.diskChanged());
  connection.onDidChangeWatchedFiles(() => workspace.diskChanged());
  documents.listen(connection);

  connection.onCompletion((params, token) => workspace.ask('completion', params, token));
  connection.onHover(async (params, token) => (await workspace.ask('hover', params, token))[0]);
  connection.onDefinition((params, token) => workspace.ask('definition', params, token));
  connection.onReferences((params, token) => workspace.ask('references', params, token));
  connection.onCodeAction((params, token) => workspace.ask('fixes', params, token));
  connection.onDocumentSymbol(async (params, token) => {
    const symbols = await workspace.ask('outline', params, token);
    const takesTree = client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
    return takesTree ? symbols : flatten(symbols, params.textDocument.uri);
  });
  connection.listen();
  return new Promise(() => undefined);
}

function flatten(
  symbols: readonly lsp.DocumentSymbol[],
  uri: string,
  containerName?: string,
): lsp.SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, ...(containerName !== undefined && { containerName }) },
    ...flatten(children, uri, name),
  ]);
}
