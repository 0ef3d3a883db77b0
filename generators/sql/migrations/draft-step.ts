/** Statements of a draft that belong together, and what their author must look at. */
export interface DraftStep {
  readonly statements: readonly string[];
  readonly notes?: readonly DraftNote[];
}

export interface DraftNote {
  readonly kind: 'drops-data' | 'needs-review';
  readonly text: string;
}
