/** Prints rows under their keys. A column whose values all end in a digit is set to the right. */
export function printTable(rows: readonly Readonly<Record<string, string | number>>[]): void {
  const columns = Object.keys(rows[0] ?? {}).map((title) => {
    const values = rows.map((row) => String(row[title]));
    const width = Math.max(title.length, ...values.map(({ length }) => length));
    const isNumeric = values.every((value) => /\d$/.test(value));
    return [title, ...values].map((cell) =>
      isNumeric ? cell.padStart(width) : cell.padEnd(width),
    );
  });
  for (const line of columns[0]?.keys() ?? []) {
    console.log(
      columns
        .map((cells) => cells[line])
        .join('  ')
        .trimEnd(),
    );
  }
  console.log();
}
