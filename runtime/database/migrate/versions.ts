/** Orders migrations' versions: digits, or Flyway's parts with dots, so that 1.2 precedes 1.10. */
export function compareVersions(left: string, right: string): number {
  const [lefts, rights] = [left.split('.'), right.split('.')];
  for (let at = 0; at < Math.max(lefts.length, rights.length); at++) {
    const difference = BigInt(lefts[at] ?? 0) - BigInt(rights[at] ?? 0);
    if (difference !== 0n) return difference < 0n ? -1 : 1;
  }
  return 0;
}

/** One spelling for each version: `01.20.0` is `1.20`. */
export function plainVersion(value: unknown): string {
  return String(value)
    .replace(/(^|\.)0+(?=\d)/g, '$1')
    .replace(/(\.0)+$/, '');
}
