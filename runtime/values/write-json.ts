/** What starts each record of `application/json-seq`. */
export const RECORD_SEPARATOR = '\u001e';

/** `JSON.stringify`, which also writes a `bigint` as a number with all its digits. */
export function writeJson(
  value: unknown,
  replace?: (holder: Record<string, unknown>, key: string, item: unknown) => unknown,
): string {
  let mark: string | undefined;
  const text = JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    if (typeof item === 'bigint') return `${(mark ??= randomToken())}${item}`;
    return replace ? replace(this, key, item) : item;
  });
  return mark === undefined ? text : text.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
}

/** Letters and digits that no data can be made to contain. */
export function randomToken(): string {
  // React Native has no `crypto`.
  const words = globalThis.crypto?.getRandomValues(new Uint32Array(4)) ?? [1, 2, 3, 4].map(guess);
  return Array.from(words, (word) => word.toString(36)).join('');
}

function guess(): number {
  return Math.floor(Math.random() * 2 ** 32);
}
