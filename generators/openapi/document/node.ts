import { positionFinder, type PositionFinder } from '../../ir/position-finder.js';
import type { Position, SourceFile } from '../../ir/source.js';

export type Scalar = string | number | boolean | null;
export type NodeValue = Scalar | Node[] | Map<string, Node>;

const NO_ITEMS: readonly Node[] = [];

/** One file of a description. */
export class DocumentFile {
  readonly source: SourceFile;
  readonly #shown: SourceFile;
  #find: PositionFinder | undefined;

  /** What an overlay adds counts as part of the file at `path`, but is shown where it is written. */
  constructor(source: SourceFile, path = source.path) {
    this.source = path === source.path ? source : { ...source, path };
    this.#shown = source;
  }

  position(offset: number, length?: number): Position {
    return (this.#find ??= positionFinder(this.#shown))(offset, length);
  }
}

/** A JSON or YAML value that knows where it stands. A wrong kind of value reads as absent. */
export class Node {
  readonly file: DocumentFile;
  readonly parent: Node | undefined;
  /** Its key or index in the parent. */
  readonly key: string;
  readonly value: NodeValue;
  readonly #keyStart: number;
  readonly #start: number;
  readonly #end: number;

  constructor(
    file: DocumentFile,
    parent: Node | undefined,
    key: string,
    value: NodeValue,
    keyStart: number,
    start: number,
    end: number,
  ) {
    this.file = file;
    this.parent = parent;
    this.key = key;
    this.value = value;
    this.#keyStart = keyStart;
    this.#start = start;
    this.#end = end;
  }

  /** Where its key stands, which is where people look for a mapping or a list. */
  get at(): Position {
    return this.file.position(this.#keyStart);
  }

  /** Where a scalar's own text stands. */
  get valueAt(): Position {
    const length = this.#end - this.#start;
    return length > 0 ? this.file.position(this.#start, length) : this.at;
  }

  get span(): [start: number, end: number] {
    return [this.#start, this.#end];
  }

  /** A scalar as it is written, so that `1.10` and `007` keep their digits. */
  get spelling(): string {
    if (typeof this.value === 'string') return this.value;
    return this.file.source.text.slice(this.#start, this.#end);
  }

  get isMapping(): boolean {
    return this.value instanceof Map;
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  get items(): readonly Node[] {
    return Array.isArray(this.value) ? this.value : NO_ITEMS;
  }

  /** A mapping's values, each of which has its `key`. */
  get entries(): readonly Node[] {
    return this.value instanceof Map ? [...this.value.values()] : NO_ITEMS;
  }

  get(key: string): Node | undefined {
    return this.value instanceof Map ? this.value.get(key) : undefined;
  }

  list(key: string): readonly Node[] {
    return this.get(key)?.items ?? NO_ITEMS;
  }

  /** YAML reads `operationId: 404` as a number, though its author meant text. */
  text(key: string): string | undefined {
    const node = this.get(key);
    return node === undefined || typeof node.value === 'object' ? undefined : node.spelling;
  }

  number(key: string): number | undefined {
    const value = this.get(key)?.value;
    return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
  }

  flag(key: string): boolean | undefined {
    const value = this.get(key)?.value;
    if (value === 'true' || value === 'false') return value === 'true';
    return typeof value === 'boolean' ? value : undefined;
  }

  /** A deep copy for another place in a tree. */
  copy(parent: Node | undefined, key: string, file = this.file): Node {
    const value = this.isMapping
      ? new Map<string, Node>()
      : this.isList
        ? ([] as Node[])
        : this.value;
    const copy = new Node(file, parent, key, value, this.#keyStart, this.#start, this.#end);
    if (value instanceof Map) {
      for (const entry of this.entries) value.set(entry.key, entry.copy(copy, entry.key, file));
    } else if (Array.isArray(value)) {
      for (const item of this.items) value.push(item.copy(copy, item.key, file));
    }
    return copy;
  }

  toJSON(): unknown {
    if (Array.isArray(this.value)) return this.value.map((item) => item.toJSON());
    if (!(this.value instanceof Map)) return this.value;
    return Object.fromEntries(this.entries.map((entry) => [entry.key, entry.toJSON()]));
  }
}
