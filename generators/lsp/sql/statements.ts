import type { SourceFile } from '../../ir/source.js';
import type { SourceStatement, Span } from '../../sql/text/source-statement.js';
import type { LabelledQuery, Script } from '../../sql/text/split-script.js';

export function statementsOf({ unlabelled, queries }: Script): SourceStatement[] {
  const all = [...unlabelled, ...queries.flatMap(({ statements }) => statements)];
  return all.sort((a, b) => a.start - b.start);
}

/** What the cursor is in or, failing that, at the end of. */
export function spanAt<Item>(
  items: readonly Item[],
  offset: number,
  spanOf: (item: Item) => Span,
): Item | undefined {
  return (
    items.find((item) => spanOf(item).start <= offset && offset < spanOf(item).end) ??
    items.find((item) => spanOf(item).end === offset)
  );
}

/** The name in a label. */
export function labelSpan({ start, at, label }: LabelledQuery, { text }: SourceFile): Span {
  const lineStart = text.lastIndexOf('\n', start - 1) + 1;
  const isOnFirstLine = text.startsWith(label, lineStart + at.column - 1);
  const nameStart = isOnFirstLine ? lineStart + at.column - 1 : text.indexOf(label, start);
  return { start: nameStart, end: nameStart + label.length };
}
