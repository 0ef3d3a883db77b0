import { errorAt, warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { DiagnosticCode } from '../../diagnostics/diagnostic.js';
import { LIMITS } from '../limits.js';
import { Node, type DocumentFile, type NodeValue } from './node.js';

/** Thrown to stop reading a file, or a whole description, with a diagnostic. */
export class DescriptionError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(diagnostic.message);
    this.diagnostic = diagnostic;
  }
}

/** Builds nodes from a parser's events. */
export class TreeBuilder {
  readonly warnings: Diagnostic[] = [];
  root: Node | undefined;
  /** The list or mapping that is being filled. */
  open: Node | undefined;
  /** The key that waits for its value. */
  key: string | undefined;
  readonly #file: DocumentFile;
  #keyStart = 0;
  #depth = 0;

  constructor(file: DocumentFile) {
    this.#file = file;
  }

  setKey(key: string, start: number): void {
    this.key = key;
    this.#keyStart = start;
  }

  add(value: NodeValue, start: number, end: number): Node {
    const siblings = this.open?.value;
    const key = this.key ?? (Array.isArray(siblings) ? String(siblings.length) : '');
    const keyStart = this.key === undefined ? start : this.#keyStart;
    const node = new Node(this.#file, this.open, key, value, keyStart, start, end);
    this.key = undefined;
    if (siblings instanceof Map) {
      const before = siblings.size;
      if (siblings.set(key, node).size === before) this.#warnOfRepeat(node);
    } else if (Array.isArray(siblings)) {
      siblings.push(node);
    } else {
      this.root = node;
    }
    return node;
  }

  begin(value: Node[] | Map<string, Node>, start: number): Node {
    this.checkDepth(1, start);
    this.#depth++;
    return (this.open = this.add(value, start, start));
  }

  end(): void {
    this.#depth--;
    this.open = this.open?.parent;
  }

  checkDepth(added: number, start: number): void {
    if (this.#depth + added > LIMITS.depth) throw this.tooDeep(start);
  }

  tooDeep(start: number): DescriptionError {
    const message = `The document nests more than ${LIMITS.depth} levels deep.`;
    return this.error('openapi/limit', message, start, 'Move inner parts out, behind a `$ref`.');
  }

  error(code: DiagnosticCode, message: string, start: number, hint?: string): DescriptionError {
    return new DescriptionError(errorAt(code, message, this.#file.position(start), hint));
  }

  #warnOfRepeat({ key, at }: Node): void {
    const message = `The key \`${key}\` is repeated, and only this last value counts.`;
    this.warnings.push(warningAt('openapi/duplicate-key', message, at, 'Remove or rename one.'));
  }
}
