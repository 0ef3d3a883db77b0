import { resolve } from 'node:path';
import type * as lsp from 'vscode-languageserver';
import type { GraphqlApiOptions } from '../../config/graphql-config.js';
import type { SqlOptions } from '../../config/sql-config.js';
import type { PlacedDiagnostic } from '../../diagnostics/diagnostic.js';
import { markedLength } from '../../diagnostics/excerpt.js';
import { positionFinder, type PositionFinder } from '../../ir/position-finder.js';
import type { Position, SourceFile } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import { Inputs } from '../../pipeline/files/inputs.js';
import { projectPath } from '../../pipeline/files/paths.js';
import type { OpenDocument, WorkspaceFolder } from '../messages.js';
import { isWithin, uriOfPath } from '../paths.js';
import { EditorInputs } from './editor-inputs.js';

interface Checked {
  readonly inputs: EditorInputs;
  readonly documents: readonly OpenDocument[];
  readonly folders: readonly WorkspaceFolder[];
  readonly sql: SqlOptions | undefined;
  readonly graphqlApis: readonly { readonly name: string; readonly options: GraphqlApiOptions }[];
  readonly generated: readonly string[];
  readonly diagnostics: readonly PlacedDiagnostic[];
  /** The config has been edited since it ran, so the diagnostics may not hold. */
  readonly isConfigStale: boolean;
  readonly sqlContext: () => StageContext;
}

/** A stretch of a file's decoded text, by offsets. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

interface Lines {
  readonly starts: readonly number[];
  readonly place: PositionFinder;
}

const lineCache = new WeakMap<SourceFile, Lines>();

function linesOf(file: SourceFile): Lines {
  let lines = lineCache.get(file);
  if (lines === undefined) {
    const starts = [0, ...[...file.text.matchAll(/\n/g)].map(({ index }) => index + 1)];
    lineCache.set(file, (lines = { starts, place: positionFinder(file) }));
  }
  return lines;
}

/** The rest of a line from a column on. Both count from 0, and may lie past the end. */
function restOfLine(file: SourceFile, line: number, column: number): Stretch {
  const { starts } = linesOf(file);
  const end = (starts[line + 1] ?? file.text.length + 1) - 1;
  return { start: Math.min((starts[line] ?? end) + Math.max(0, column), end), end };
}

/**
 * A project as one check saw it. It also turns Tenon's places into the editor's. Both count UTF-16
 * units, and a line end's spelling moves no column, so only a byte-order mark needs allowing for.
 */
export class Snapshot {
  readonly checked: Checked;

  constructor(checked: Checked) {
    this.checked = checked;
  }

  /** The open document, if the project reads it or it lies in the project's folder. */
  opened(uri: string): SourceFile | undefined {
    const { inputs, documents } = this.checked;
    const document = documents.find((one) => one.uri === uri);
    if (document === undefined) return undefined;
    const path = inputs.readDocuments.get(document);
    if (path !== undefined) return inputs.file(path).source;
    if (!isWithin(inputs.root, document.path)) return undefined;
    return this.unwatchedInputs().file(projectPath(inputs.root, document.path)).source;
  }

  /** For files that no stage reads. They are read afresh, and are not watched afterwards. */
  unwatchedInputs(): Inputs {
    const { inputs, documents, generated } = this.checked;
    const disk = new Inputs(inputs.root);
    disk.exclude(generated);
    return new EditorInputs(disk, documents);
  }

  uriOf(path: string): string {
    const { inputs, folders } = this.checked;
    return this.#document(path)?.uri ?? uriOfPath(resolve(inputs.root, path), folders);
  }

  offsetAt(file: SourceFile, { line, character }: lsp.Position): number {
    return restOfLine(file, line, character - this.#shift(file.path, line)).start;
  }

  range(file: SourceFile, { start, end }: Stretch): lsp.Range {
    const { place } = linesOf(file);
    return { start: this.#position(place(start)), end: this.#position(place(end)) };
  }

  location(file: SourceFile, stretch: Stretch): lsp.Location {
    return { uri: this.uriOf(file.path), range: this.range(file, stretch) };
  }

  /** The text that a place marks. There is none in a file that is missing or cannot be decoded. */
  marked(at: Position): (Stretch & { readonly file: SourceFile }) | undefined {
    const file = this.checked.inputs.file(at.path).source;
    if (file === undefined) return undefined;
    const { start, end } = restOfLine(file, at.line - 1, at.column - 1);
    return {
      file,
      start,
      end: Math.min(start + markedLength(file.text.slice(start, end), at), end),
    };
  }

  locationOf(at: Position): lsp.Location {
    const marked = this.marked(at);
    if (marked !== undefined) return this.location(marked.file, marked);
    const start = this.#position(at);
    return { uri: this.uriOf(at.path), range: { start, end: start } };
  }

  /** The line end that an edit to the file should use. */
  lineEnd(path: string): string {
    return this.#document(path)?.text.includes('\r\n') ? '\r\n' : '\n';
  }

  #document(path: string): OpenDocument | undefined {
    const { inputs, documents } = this.checked;
    const absolute = resolve(inputs.root, path);
    return documents.find((one) => one.path === absolute || inputs.readDocuments.get(one) === path);
  }

  #position({ path, line, column }: Position): lsp.Position {
    return { line: line - 1, character: column - 1 + this.#shift(path, line - 1) };
  }

  #shift(path: string, line: number): number {
    return Number(line === 0 && this.#document(path)?.text.startsWith('\uFEFF') === true);
  }
}
