import { trusted, type Code } from './code.js';
import { FileScope, type PrintOptions } from './file-scope.js';
import { GENERATED_MARK } from './generated-mark.js';
import { layOut } from './layout.js';
import { paragraphs } from './syntax.js';
import { commentLines } from './text.js';

const MOST_SOURCES_NAMED = 3;

export interface CodeFile {
  /** Inside the output folder, with forward slashes. */
  readonly path: string;
  /** The inputs that the header names. */
  readonly sources: readonly string[];
  readonly body: Code;
}

export function printFile({ path, sources, body }: CodeFile, options: PrintOptions): string {
  const scope = new FileScope(path, body, options);
  const whole = paragraphs([trusted(header(sources)), scope.importStatements(), body]);
  return `${layOut(whole, (part) => scope.spell(part))}\n`;
}

function header(sources: readonly string[]): string {
  const distinct = [...new Set(sources.map((source) => source.normalize('NFC')))];
  const named = distinct.length > MOST_SOURCES_NAMED ? [sharedFolder(distinct)] : distinct;
  const origin = named.length === 0 ? '' : ` from ${commentLines(named.join(', ')).join(' ')}`;
  return `${GENERATED_MARK}${origin}. Do not edit.`;
}

function sharedFolder(paths: readonly string[]): string {
  let folder = paths[0] ?? '';
  while (folder !== '' && !paths.every((path) => path.startsWith(folder))) {
    folder = folder.replace(/[^/]*\/?$/, '');
  }
  return folder === '' ? "the project's inputs" : folder;
}
