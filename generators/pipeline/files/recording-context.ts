import picomatch from 'picomatch';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Place, SourceFile } from '../../ir/source.js';
import type { GlobOption, StageContext, TextCache } from '../../ir/stage-context.js';
import type { Footprint, Inputs } from './inputs.js';

export type Memos = Map<string, { readonly dependsOn: readonly unknown[]; value: unknown }>;

const NO_CACHE: TextCache = { read: () => undefined, write: () => undefined };

/** A stage's access to the project. It records what the stage reads and reports. */
export class RecordingContext implements StageContext {
  readonly root: string;
  readonly cache: TextCache;
  readonly diagnostics: Diagnostic[] = [];
  /** The memos that this run used. The others are discarded afterwards. */
  readonly memos: Memos = new Map();
  readonly #inputs: Inputs;
  readonly #earlierMemos: Memos;
  readonly #files = new Map<string, string>();
  readonly #searches: [readonly string[], readonly string[]][] = [];

  constructor(inputs: Inputs, earlierMemos: Memos = new Map(), cache = NO_CACHE) {
    this.cache = cache;
    this.root = inputs.root;
    this.#inputs = inputs;
    this.#earlierMemos = earlierMemos;
  }

  get footprint(): Footprint {
    return { files: [...this.#files], searches: this.#searches };
  }

  readonly read = (path: string, wantedAt: Place): SourceFile | undefined => {
    const error = this.#inputs.file(path).readError(wantedAt);
    if (error !== undefined) this.report(error);
    return this.peek(path);
  };

  readonly peek = (path: string): SourceFile | undefined => {
    const file = this.#inputs.file(path);
    this.#files.set(file.path, file.fingerprint);
    return file.source;
  };

  readonly find = (patterns: readonly string[]): readonly string[] => {
    const found = this.#inputs.find(patterns);
    this.#searches.push([patterns, found]);
    return found;
  };

  readonly readAll = ({ patterns, requiredAt }: GlobOption): readonly SourceFile[] => {
    const found = this.find(patterns);
    if (requiredAt !== undefined) this.#requireMatches(patterns, found, requiredAt);
    return found.flatMap(
      (path) => this.read(path, requiredAt ?? { path, line: 1, column: 1 }) ?? [],
    );
  };

  readonly report = (diagnostic: Diagnostic): void => {
    this.diagnostics.push(diagnostic);
  };

  readonly memo = <T>(key: string, dependsOn: readonly unknown[], compute: () => T): T => {
    let memo = this.memos.get(key) ?? this.#earlierMemos.get(key);
    const holds =
      memo?.dependsOn.length === dependsOn.length &&
      memo.dependsOn.every((value, index) => value === dependsOn[index]);
    if (memo === undefined || !holds) memo = { dependsOn, value: compute() };
    this.memos.set(key, memo);
    return memo.value as T;
  };

  #requireMatches(patterns: readonly string[], found: readonly string[], at: Place): void {
    const hint = 'Paths start from the folder of the config file.';
    const inclusions = patterns.filter((pattern) => !pattern.startsWith('!'));
    // Most patterns match a file that was already found, which saves walking the folders again.
    const isMatched = (pattern: string): boolean =>
      (pattern !== '' && anyMatches(found, pattern)) || this.find([pattern]).length > 0;
    const idle = inclusions.filter((pattern) => !isMatched(pattern));
    for (const pattern of idle) {
      const place = 'config' in at ? { config: [...at.config, patterns.indexOf(pattern)] } : at;
      this.report(errorAt('input/no-match', `No file matches \`${pattern}\`.`, place, hint));
    }
    if (idle.length === 0 && found.length === 0) {
      this.report(errorAt('input/no-match', 'These patterns leave no file to read.', at));
    }
  }
}

function anyMatches(paths: readonly string[], pattern: string): boolean {
  const matches = picomatch(pattern);
  return paths.some((path) => matches(path));
}
