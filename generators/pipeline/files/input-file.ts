import { resolve } from 'node:path';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { GENERATED_MARK } from '../../emit/printer/generated-mark.js';
import { positionFinder } from '../../ir/position-finder.js';
import type { Place, SourceFile } from '../../ir/source.js';
import { decodeLeniently, decodeText, type Decoded } from './decode-text.js';
import { fingerprintOf, MISSING, readBytes } from './read-bytes.js';

/** One file as it was when read. Every input is read through this class. */
export class InputFile {
  readonly path: string;
  /** Identifies the content or, for a file that cannot be read, the reason. */
  readonly fingerprint: string;
  /** Starts as bytes. On first use it becomes the decoded text, or the reason why there is none. */
  #state: Uint8Array | SourceFile | Unreadable;

  /** `text` is used in place of what is on disk. */
  constructor(root: string, path: string, text?: string) {
    const content = text === undefined ? readBytes(resolve(root, path)) : Buffer.from(text);
    this.path = path;
    this.fingerprint = fingerprintOf(content);
    this.#state = typeof content === 'string' ? { problem: content } : content;
  }

  get exists(): boolean {
    return this.fingerprint !== MISSING;
  }

  /** The decoded file, unless it cannot be read or decoded. */
  get source(): SourceFile | undefined {
    const state = this.#decoded();
    return 'path' in state ? state : undefined;
  }

  /** The text from which diagnostics quote lines. A file that failed to decode has it too. */
  get shownText(): string | undefined {
    const state = this.#decoded();
    return 'path' in state ? state.text : state.shown;
  }

  /** Whether it starts with the header of a generated source file. */
  get isMarked(): boolean {
    return this.shownText?.startsWith(GENERATED_MARK) ?? false;
  }

  /** The error that explains why there is no `source`. */
  readError(wantedAt: Place): Diagnostic | undefined {
    const { path } = this;
    const state = this.#decoded();
    if ('path' in state) return undefined;
    if (!this.exists) return errorAt('input/missing', `There is no file \`${path}\`.`, wantedAt);
    const { problem, before } = state;
    if (before === undefined) {
      return errorAt('input/unreadable', `\`${path}\` cannot be read: ${problem}.`, wantedAt);
    }
    const at = positionFinder({ path, text: before })(before.length, 1);
    const message = `This file cannot be decoded: ${problem}.`;
    return errorAt('input/encoding', message, at, 'Save it as UTF-8.');
  }

  #decoded(): SourceFile | Unreadable {
    if (!(this.#state instanceof Uint8Array)) return this.#state;
    const decoded: Decoded = decodeText(this.#state);
    return (this.#state =
      'text' in decoded
        ? { path: this.path, text: decoded.text }
        : { ...decoded, shown: decodeLeniently(this.#state) });
  }
}

interface Unreadable {
  readonly problem: string;
  readonly before?: string;
  readonly shown?: string;
}
