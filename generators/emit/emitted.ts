import type { Place } from '../ir/source.js';
import type { CodeFile } from './printer/index.js';

/** What one emitter adds to the output. */
export interface Emitted {
  readonly files: readonly (CodeFile | DataFile)[];
  readonly exports: readonly IndexExport[];
}

/** A file that is not TypeScript, such as a manifest. */
export interface DataFile {
  /** Inside the output folder, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

/** A name that `index.ts` re-exports. Two equal names are an error. */
export interface IndexExport {
  readonly name: string;
  readonly typeOnly: boolean;
  /** The file that declares it, inside the output folder. */
  readonly from: string;
  /** The input that chose the name; absent for Tenon's own fixed names. */
  readonly at?: Place;
  /** It is left out if anything else has its name. It can still be imported from its own file. */
  readonly givesWay?: true;
}
