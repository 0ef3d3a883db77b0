/** A row's stored values by column position. `undefined` is a column that is left alone. */
export type Cells = readonly unknown[];
/** A row's stored values by column name. Records use this, as a migration may move columns. */
export type NamedCells = Readonly<Record<string, unknown>>;
/** A key's stored value; for a composite key, a list of them. */
export type Key = unknown;

export function givenPositions(cells: Cells): number[] {
  return cells.flatMap((cell, position) => (cell === undefined ? [] : position));
}

/** A key as text that is the same whether the database or a mapper gave it. */
export function idOf(key: Key): string {
  if (typeof key === 'string') return key;
  if (Array.isArray(key)) return JSON.stringify(key.map(idOf));
  return key instanceof Date ? key.toISOString() : String(key);
}

export function isNullKey(key: Key): boolean {
  return Array.isArray(key) ? key.some(isNullKey) : key == null;
}

/** `over` where it gives a column, and `under` elsewhere. */
export function merged(under: Cells | undefined, over: Cells): Cells {
  if (!under) return over;
  const cells = over.slice();
  for (let at = 0; at < cells.length; at++) if (cells[at] === undefined) cells[at] = under[at];
  return cells;
}
