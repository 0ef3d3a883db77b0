/** A place in an input file. Lines and columns count from 1, in UTF-16 code units. */
export interface Position {
  /** Relative to the project root, with forward slashes. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
  /** How many characters the pointer underlines; by default, the word that starts here. */
  readonly length?: number;
}

/** A place in the config, by its keys. The pipeline turns it into a `Position` when reporting. */
export interface ConfigPlace {
  readonly config: readonly (string | number)[];
  /** Point at the last key in place of its value. */
  readonly onKey?: boolean;
}

export type Place = Position | ConfigPlace;

/** A decoded input: no byte-order mark, and `\n` for every line end. */
export interface SourceFile {
  /** Relative to the project root, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

/** An export of one of the user's modules, written `./src/adapters.ts#money` in the config. */
export interface UserExport {
  /** A path from the project root that starts with `./` or `../`, or a package name. */
  readonly module: string;
  readonly name: string;
}
