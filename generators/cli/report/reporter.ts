import type { Round } from '../../pipeline/watch/watch-project.js';

export type Format = 'text' | 'json' | 'github';

/** The flags of the commands that build. */
export interface BuildFlags {
  readonly config?: string | undefined;
  readonly format?: Format;
}

/** An output file that is not what Tenon would write. */
export interface Drift {
  readonly path: string;
  readonly status: 'missing' | 'changed' | 'obsolete';
  /** The first line that differs. */
  readonly line: number;
  /** A unified diff from the file on disk to what it should be. */
  readonly diff: string;
}

export const DRIFT_MESSAGES: Readonly<Record<Drift['status'], string>> = {
  missing: 'is missing',
  changed: 'is stale or was edited',
  obsolete: 'is no longer generated',
};

/** `drift` is given by `check` alone. */
export type Reporter = (round: Round, drift?: readonly Drift[]) => void;
