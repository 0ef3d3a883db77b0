import { camelCase } from '../../ir/names.js';

export interface WantedKey {
  readonly name: string;
  /** Whether the user wrote the name. It then wins over a generated name that is the same. */
  readonly chosen?: boolean | undefined;
}

/** The key for an SQL name. */
export function keyOf(name: string, toCamelCase: boolean): string {
  return (toCamelCase && camelCase(name)) || name;
}

/** Makes the keys unique. A repeated name gets `_2`, `_3`, in order. */
export function uniqueKeys(wanted: readonly WantedKey[], toCamelCase: boolean): string[] {
  const names = wanted.map(({ name }) => keyOf(name, toCamelCase));
  const owners = new Map<string, number>();
  for (const chosen of [true, false]) {
    names.forEach((name, index) => {
      if (!!wanted[index]?.chosen === chosen && !owners.has(name)) owners.set(name, index);
    });
  }
  const lastNumbers = new Map<string, number>();
  return names.map((name, index) => {
    if (owners.get(name) === index) return name;
    let number = (lastNumbers.get(name) ?? 1) + 1;
    while (owners.has(`${name}_${number}`)) number++;
    lastNumbers.set(name, number);
    return `${name}_${number}`;
  });
}
