import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { matchingPaths, sortPaths } from '../../pipeline/files/find-files.js';
import { InputFile } from '../../pipeline/files/input-file.js';
import { Inputs } from '../../pipeline/files/inputs.js';
import { projectPath } from '../../pipeline/files/paths.js';
import type { OpenDocument } from '../messages.js';
import { realPath } from '../paths.js';

/** A file that was read from disk keeps its real path for as long as it is unchanged. */
const realPaths = new WeakMap<InputFile, string>();
const documentFiles = new WeakMap<OpenDocument, InputFile>();

/**
 * The editor's texts over a view of the disk. That view outlasts this one, so a keystroke reads no
 * file and walks no folder again.
 */
export class EditorInputs extends Inputs {
  readonly #disk: Inputs;
  readonly #documents: ReadonlyMap<string, OpenDocument>;
  readonly #unsaved: readonly string[];
  /** The project path of each open document that has been read. A link may make it another. */
  readonly #read = new Map<OpenDocument, string>();

  constructor(disk: Inputs, documents: readonly OpenDocument[]) {
    super(disk.root);
    this.#disk = disk;
    this.#documents = new Map(documents.map((document) => [document.path, document]));
    this.#unsaved = documents
      .filter(({ path }) => !existsSync(path))
      .map(({ path }) => projectPath(disk.root, path));
  }

  override file(wanted: string): InputFile {
    const saved = this.#disk.file(wanted);
    const document = this.documentAt(wanted);
    if (document === undefined) return saved;
    this.#read.set(document, saved.path);
    let file = documentFiles.get(document);
    if (file?.path !== saved.path) {
      documentFiles.set(document, (file = new InputFile(this.root, saved.path, document.text)));
    }
    return file;
  }

  override find(patterns: readonly string[]): readonly string[] {
    const saved = this.#disk.find(patterns);
    const unsaved = matchingPaths(this.root, this.#unsaved, patterns);
    return unsaved.length === 0 ? saved : sortPaths([...saved, ...unsaved]);
  }

  documentAt(path: string): OpenDocument | undefined {
    const saved = this.#disk.file(path);
    let real = realPaths.get(saved);
    if (real === undefined) realPaths.set(saved, (real = realPath(resolve(this.root, saved.path))));
    return this.#documents.get(real);
  }

  /** The open documents that have been read, each with its project path. */
  get readDocuments(): ReadonlyMap<OpenDocument, string> {
    return this.#read;
  }
}
