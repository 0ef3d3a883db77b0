import { own, type Style, type Styles, type Values } from './routes.js';
import { writeJson } from '../values/write-json.js';

export type Pair = readonly [name: string, value: string];
type Escape = (text: string) => string;

const DELIMITERS = { spaceDelimited: ' ', pipeDelimited: '|', tabDelimited: '\t' };

/** The values that are sent at all, each with its style. `null` has no spelling outside JSON. */
export function styled(values: Values | undefined, styles?: Styles): [string, unknown, Style][] {
  return Object.entries(values ?? {}).flatMap(([name, value]) => {
    const style = own(styles, name) ?? {};
    if (value === undefined || (value === null && style.style !== 'json')) return [];
    return [[name, style.style === 'json' ? writeJson(value) : value, style]];
  });
}

export function isRecord(value: unknown): value is Values {
  return (
    typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date)
  );
}

/** One value as text. No style says how to nest, so what is nested is JSON. */
export function spell(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === 'object' ? writeJson(value) : String(value);
}

function entriesOf(record: Values, escape: Escape): Pair[] {
  return Object.entries(record)
    .filter(([, value]) => value != null)
    .map(([key, value]) => [escape(key), escape(spell(value))]);
}

/** A value's pieces in order: a list's items, or an object's keys and values. */
function piecesOf(value: unknown, escape: Escape): string[] {
  if (isRecord(value)) return entriesOf(value, escape).flat();
  const items: unknown[] = Array.isArray(value) ? value : [value];
  return items.filter((item) => item != null).map((item) => escape(spell(item)));
}

function delimiterOf({ style = '' }: Style, escape: Escape): string {
  const delimiter = own(DELIMITERS, style);
  return delimiter === undefined ? ',' : escape(delimiter);
}

/** For a query, a cookie or a form: `form`, the delimited styles and `deepObject`. */
export function pairsOf(name: string, value: unknown, style: Style, escape: Escape): Pair[] {
  if (style.style === 'deepObject') return deepPairs(name, value, escape);
  const escapeValue = style.allowReserved ? escapeUnreserved : escape;
  const explodes = style.explode ?? /^(form|cookie)$/.test(style.style ?? 'form');
  if (explodes && isRecord(value)) {
    // A list of plain values repeats its key, as it would if it were a parameter of its own.
    return Object.entries(value).flatMap(([key, inner]) =>
      (isPlainList(inner) ? inner : [inner]).flatMap((item) =>
        entriesOf({ [key]: item }, escapeValue),
      ),
    );
  }
  const pieces = piecesOf(value, escapeValue);
  if (explodes) return pieces.map((piece) => [escape(name), piece]);
  return pieces.length === 0 ? [] : [[escape(name), pieces.join(delimiterOf(style, escape))]];
}

function isPlainList(value: unknown): value is unknown[] {
  return Array.isArray(value) && !value.some((item) => isRecord(item) || Array.isArray(item));
}

/** Nests as most servers read it: `a[b][0][c]=1`. */
function deepPairs(name: string, value: unknown, escape: Escape): Pair[] {
  if (value == null) return [];
  if (!isRecord(value) && !Array.isArray(value)) return [[escape(name), escape(spell(value))]];
  return Object.entries(value).flatMap(([key, item]) => deepPairs(`${name}[${key}]`, item, escape));
}

/** For a path or a header: `simple`, `label` and `matrix`. */
export function textOf(name: string, value: unknown, style: Style, escape: Escape): string {
  if (style.style === 'matrix') {
    return pairsOf(name, value, style, escape)
      .map(([key, text]) => (text === '' ? `;${key}` : `;${key}=${text}`))
      .join('');
  }
  const pieces =
    style.explode && isRecord(value)
      ? entriesOf(value, escape).map((pair) => pair.join('='))
      : piecesOf(value, escape);
  if (style.style === 'label') return `.${pieces.join(style.explode ? '.' : ',')}`;
  return pieces.join(delimiterOf(style, escape));
}

export function joinPairs(pairs: readonly Pair[], separator: string): string {
  return pairs.map((pair) => pair.join('=')).join(separator);
}

export function verbatim(text: string): string {
  return text;
}

/** Lets reserved characters through, except those that would end or change the value. */
function escapeUnreserved(text: string): string {
  return text.replace(/%(?![\da-f]{2})|[^\w\-.~:/?@!$'()*,;=[\]%]/giu, encodeURIComponent);
}
