import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';

const CONFIGS = '**/codegen.{ts,mts,cts,js,mjs,cjs}';
const FILES =
  '**/*.{sql,sq,sqm,graphql,graphqls,gql,ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,astro}';

/** @type {LanguageClient | undefined} */
let client;

/** @param {vscode.ExtensionContext} context */
export async function activate(context) {
  // Tenon may be installed only after the window has opened.
  const manifests = vscode.workspace.createFileSystemWatcher('**/package.json');
  context.subscriptions.push(manifests, manifests.onDidChange(start), manifests.onDidCreate(start));
  await start();
}

export function deactivate() {
  return client?.stop();
}

/** Starts the workspace's own Tenon, so that the editor and `tenon generate` agree. */
async function start() {
  if (client !== undefined) return;
  const configs = await vscode.workspace.findFiles(CONFIGS, '**/node_modules/**');
  const folders = [
    ...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath),
    ...configs.map(({ fsPath }) => dirname(fsPath)).sort(),
  ];
  const command = folders.map(installedCommand).find(Boolean);
  if (command === undefined || client !== undefined) return;
  client = new LanguageClient(
    'tenon',
    'Tenon',
    { command: 'node', args: [command, 'lsp', '--stdio'] },
    { documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, pattern: FILES })) },
  );
  await client.start();
}

/**
 * @param {string} folder
 * @returns {string | undefined}
 */
function installedCommand(folder) {
  const command = join(folder, 'node_modules/tenon-codegen/dist/cli.js');
  if (existsSync(command)) return command;
  return dirname(folder) === folder ? undefined : installedCommand(dirname(folder));
}
