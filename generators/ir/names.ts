const WORD = /\p{Lu}+(?!\p{Ll})\p{N}*|[\p{Lu}\p{Lt}]?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+\p{N}*|\p{N}+/gu;
const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

const RESERVED = new Set(
  `any arguments await bigint boolean break case catch class const continue debugger default delete
  do else enum eval export extends false finally for function globalThis if implements import in
  infer instanceof interface keyof let never new null number object package private protected
  public readonly return static string super switch symbol this throw true try typeof undefined
  unique unknown var void while with yield`.split(/\s+/),
);

/** Splits snake, kebab, camel and Pascal case alike. */
export function words(name: string): string[] {
  // File systems differ in how they store accents.
  return name.normalize('NFC').match(WORD) ?? [];
}

export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function lowerFirst(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

/** `user_state` gives `UserState`. Capitals stay (`getURL` gives `GetURL`) unless all are. */
export function pascalCase(name: string): string {
  return words(/\p{Ll}/u.test(name) ? name : name.toLowerCase())
    .map(upperFirst)
    .join('');
}

/** `user_state` gives `userState`, and `URLList` gives `urlList`. */
export function camelCase(name: string): string {
  const [first = '', ...rest] = words(/\p{Ll}/u.test(name) ? name : name.toLowerCase());
  return first.toLowerCase() + rest.map(upperFirst).join('');
}

/** Linking compares every field with every column, so each name is split only once. */
const caselessForms = new Map<string, string>();

/** Equal for names that differ only in case style, such as `image_url` and `imageURL`. */
export function caseless(name: string): string {
  let form = caselessForms.get(name);
  if (form === undefined) caselessForms.set(name, (form = words(name).join('').toLowerCase()));
  return form;
}

/** Whether the name may follow a dot. */
export function isPropertyName(name: string): boolean {
  return IDENTIFIER.test(name);
}

/** Whether a value or a type may be declared under the name. */
export function isIdentifier(name: string): boolean {
  return isPropertyName(name) && !RESERVED.has(name);
}

/** The nearest legal identifier: `2fa` gives `_2fa`, and `class` gives `class_`. */
export function toIdentifier(name: string): string {
  const legal = name.replace(/[^\p{ID_Continue}$]/gu, '_');
  if (!isPropertyName(legal)) return `_${legal}`;
  return RESERVED.has(legal) ? `${legal}_` : legal;
}

/** Orders by code unit, which unlike `localeCompare` is the same on every machine. */
export function compareText(left: string, right: string): number {
  if (left === right) return 0;
  return left < right ? -1 : 1;
}
