import { findFiles, matchingPaths, sortPaths } from './find-files.js';
import { InputFile } from './input-file.js';
import { Listings } from './listings.js';
import { projectPath } from './paths.js';

/**
 * The files that some work read and the searches that it made. Its result is valid for as long as
 * none of them changes.
 */
export interface Footprint {
  readonly files: readonly (readonly [path: string, fingerprint: string])[];
  readonly searches: readonly (readonly [patterns: readonly string[], found: readonly string[]])[];
}

/**
 * Texts that stand in for files, by path from the project's root: a draft, or an editor's unsaved
 * buffer. A path that is not on disk is found by searches all the same.
 */
export type Overlay = ReadonlyMap<string, string>;

/** One run's view of the project. Each file is read once, so all stages see the same content. */
export class Inputs {
  readonly root: string;
  readonly listings = new Listings();
  readonly #files = new Map<string, InputFile>();
  readonly #searches = new Map<string, readonly [readonly string[], readonly string[]]>();
  readonly #earlierFiles: ReadonlyMap<string, InputFile>;
  readonly #overlay: Overlay;
  #generated: ReadonlySet<string> = new Set();

  /** A file that is unchanged since `earlier` keeps its object, so memos can compare with `===`. */
  constructor(root: string, earlier?: Inputs, overlay: Overlay = new Map()) {
    this.root = root;
    this.#overlay = new Map([...overlay].map(([path, text]) => [projectPath(root, path), text]));
    this.#earlierFiles = earlier === undefined ? new Map() : earlier.#files;
  }

  /** Keeps Tenon's own output out of every later search. */
  exclude(generated: Iterable<string>): void {
    this.#generated = new Set([...this.#generated, ...generated]);
  }

  file(wanted: string): InputFile {
    const known = this.#files.get(wanted);
    if (known !== undefined) return known;
    const path = projectPath(this.root, wanted);
    if (path !== wanted) return this.file(path);
    const read = new InputFile(this.root, path, this.#overlay.get(path));
    const earlier = this.#earlierFiles.get(path);
    const file = earlier?.fingerprint === read.fingerprint ? earlier : read;
    this.#files.set(path, file);
    return file;
  }

  find(patterns: readonly string[]): readonly string[] {
    const key = patterns.join('\0');
    let search = this.#searches.get(key);
    if (search === undefined) {
      const found = sortPaths([
        ...findFiles(this.root, patterns, this.listings),
        ...matchingPaths(this.root, [...this.#overlay.keys()], patterns),
      ]).filter((path) => !this.#generated.has(path));
      this.#searches.set(key, (search = [patterns, found]));
    }
    return search[1];
  }

  /** All that has been read and searched so far. */
  get footprint(): Footprint {
    return {
      files: [...this.#files].map(([path, file]) => [path, file.fingerprint]),
      searches: [...this.#searches.values()],
    };
  }

  /** The files that were edited, added or removed since the footprint was taken. */
  differences({ files, searches }: Footprint): string[] {
    const edited = files.filter(([path, seen]) => this.file(path).fingerprint !== seen);
    const addedOrRemoved = searches.flatMap(([patterns, seen]) => {
      const [before, now] = [new Set(seen), new Set(this.find(patterns))];
      return [...before, ...now].filter((path) => before.has(path) !== now.has(path));
    });
    return [...new Set([...edited.map(([path]) => path), ...addedOrRemoved])];
  }

  matches(footprint: Footprint): boolean {
    return this.differences(footprint).length === 0;
  }
}
