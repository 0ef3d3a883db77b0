import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Skipped } from '../resources/resource.js';

/** What `tenon add --format json` prints. */
export interface Added {
  readonly ok: boolean;
  readonly entities: readonly AddedEntity[];
  readonly skipped: readonly Skipped[];
}

export interface AddedEntity {
  readonly type: string;
  readonly model: string;
  readonly table: string;
  readonly repository: string;
  readonly entries: readonly {
    readonly name: string;
    readonly route: string;
    readonly offline: boolean;
    readonly paged: boolean;
  }[];
}

/** Ends the planning. Nothing has been written by then. */
export class AddFailure extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(...diagnostics: readonly Diagnostic[]) {
    super(diagnostics[0]?.message);
    this.diagnostics = diagnostics;
  }
}
