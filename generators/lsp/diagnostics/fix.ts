import type { PlacedDiagnostic } from '../../diagnostics/diagnostic.js';
import type { SourceFile } from '../../ir/source.js';
import type { Snapshot, Stretch } from '../project/snapshot.js';

/** A diagnostic, and the text that it points at. */
export interface Problem extends Stretch {
  readonly diagnostic: PlacedDiagnostic;
  readonly file: SourceFile;
  readonly snapshot: Snapshot;
}

/** What a hint advises, as one edit to the problem's file. */
export interface Fix extends Stretch {
  readonly title: string;
  readonly text: string;
}
