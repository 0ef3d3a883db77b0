/** One step of a drafted migration: its statements, and notes on what the user must review. */
export interface DraftStep {
  readonly statements: readonly string[];
  readonly notes?: readonly DraftNote[];
}

export interface DraftNote {
  readonly kind: 'drops-data' | 'needs-review';
  readonly text: string;
}
