import type { SourceStatement, Span } from './source-statement.js';

/** Puts `text` in the place of a span. An empty span inserts. */
export interface Edit extends Span {
  readonly text: string;
}

/** Rewritten text that remembers where each part came from. */
export interface EditedText {
  readonly text: string;
  /**
   * Maps an offset in the edited text to the original. Inserted text maps to its insertion point.
   */
  original(offset: number): number;
  /** The offset in the edited text at which an edit's text starts. */
  startOf(edit: Edit): number;
}

/** Applies edits that do not overlap to a span of the text; by default, to all of it. */
export function applyEdits(source: string, edits: readonly Edit[], span?: Span): EditedText {
  const { start, end } = span ?? { start: 0, end: source.length };
  const starts = new Map<Edit, number>();
  let text = '';
  let done = start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    text += source.slice(done, edit.start);
    starts.set(edit, text.length);
    text += edit.text;
    done = edit.end;
  }
  return {
    text: text + source.slice(done, end),
    startOf: (edit) => starts.get(edit) ?? -1,
    original(offset) {
      let original = start + offset;
      for (const [edit, at] of starts) {
        if (offset < at) break;
        if (offset < at + edit.text.length) return edit.start;
        original = edit.end + offset - at - edit.text.length;
      }
      return original;
    },
  };
}

/** The statement's text with the edits made. */
export function editStatement(statement: SourceStatement, edits: readonly Edit[]): EditedText {
  return applyEdits(statement.file.text, edits, statement);
}
